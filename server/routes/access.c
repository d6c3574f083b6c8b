#include "server/routes/access.h"

#include "server/http/header.h"

#include <string.h>
#include <strings.h>

/* What follows "://", or nothing. */
static span host_of(span origin) {
  const char *colon = memmem(origin.start, origin.size, "://", 3);
  return colon ? span_between(colon + 3, span_end(origin)) : span_of("");
}

static bool header_has(const exchange *exchange, const char *name, const char *value) {
  const char *found = exchange_header(exchange, name);
  return found != NULL && strcasecmp(found, value) == 0;
}

/* The value for Access-Control-Allow-Origin, or NULL. */
static const char *allowed_origin(const site_list *allowed, const char *origin) {
  for (size_t i = 0; i < allowed->count; i++) {
    if (span_is(allowed->items[i], "*")) {
      return "*";
    }
    if (origin != NULL && header_is(allowed->items[i], origin)) {
      return origin;
    }
  }
  return NULL;
}

/* A page can change User-Agent and Accept-Language, and leave out Referer, but it cannot remove
 * Accept-Language. Nor can it send Sec-Fetch-Mode alone, as Node's fetch does. */
static bool may_be_a_browser(const exchange *exchange) {
  const char *agent = exchange_header(exchange, "User-Agent");
  return exchange_header(exchange, "Origin") != NULL ||
         exchange_header(exchange, "Referer") != NULL ||
         exchange_header(exchange, "Sec-Fetch-Site") != NULL ||
         (agent != NULL && strncmp(agent, "Mozilla/", 8) == 0) ||
         (exchange_header(exchange, "Accept-Language") != NULL &&
          exchange_header(exchange, "Sec-Fetch-Mode") == NULL);
}

/* Keys guard against any page. A worker has no jobs to show, and takes no flags for names. */
static bool may_be_called(const service *service, span name) {
  const config *config = &service->config;
  bool allowed = keys_needed(&service->keys) || config->role == ROLE_WORKER ||
                 host_name_is_local(&service->local_names, name) ||
                 header_same(name, host_name_of(span_of(config->listen)));
  for (size_t i = 0; !allowed && i < config->allowed_hosts.count; i++) {
    allowed = host_name_matches(name, config->allowed_hosts.items[i]);
  }
  for (size_t i = 0; !allowed && i < config->cors_origins.count; i++) {
    span site = host_name_of(host_of(config->cors_origins.items[i]));
    allowed = header_same(name, site);
  }
  return allowed;
}

/* Whether another site's page made the request. An image or a script that a page loads has no
 * Origin, so Sec-Fetch-Site decides then. A link that a person follows is allowed. */
static bool is_foreign(const exchange *exchange, const char *origin, const char *host) {
  const char *site = exchange_header(exchange, "Sec-Fetch-Site");
  if (site != NULL && strcmp(site, "same-origin") == 0) {
    return false; /* also behind a proxy that changes Host */
  }
  if (origin != NULL) {
    return host[0] == '\0' || !header_is(host_of(span_of(origin)), host);
  }
  return site != NULL && strcmp(site, "none") != 0 &&
         !header_has(exchange, "Sec-Fetch-Dest", "document");
}

bool access_check_origin(const service *service, exchange *exchange, problem *error) {
  const char *origin = exchange_header(exchange, "Origin"),
             *host = exchange_header(exchange, "Host");
  const char *allowed = allowed_origin(&service->config.cors_origins, origin);
  if (host == NULL) {
    host = "";
  }
  if (service->config.cors_origins.count > 0) {
    exchange_add_header(exchange, "Vary", "Origin");
  }
  if (allowed != NULL) {
    exchange_add_header(exchange, "Access-Control-Allow-Origin", allowed);
    exchange_add_header(exchange, "Access-Control-Expose-Headers",
                        "Location, Retry-After, X-Request-Id, Idempotent-Replayed");
    return true;
  }
  span name = host_name_of(span_of(host));
  if (may_be_a_browser(exchange) && !may_be_called(service, name)) {
    return problem_set(error, PROBLEM_FORBIDDEN_ORIGIN,
                       "This server has no API keys, and the name %s could be another site's. Call "
                       "it by its address or a local name, or start it with --allow-host and that "
                       "name, or with --api-keys-file.",
                       QUOTE(name));
  }
  return !is_foreign(exchange, origin, host) ||
         problem_set(error, PROBLEM_FORBIDDEN_ORIGIN,
                     "The request comes from a page of %s. To allow that, start the server with "
                     "--cors-origin and that page's origin.",
                     origin ? QUOTE_STRING(origin) : "another site");
}

void access_answer_options(exchange *exchange, const char *methods) {
  if (exchange_header(exchange, "Access-Control-Request-Method") != NULL) {
    exchange_add_header(exchange, "Access-Control-Allow-Methods", methods);
    exchange_add_header(exchange, "Access-Control-Allow-Headers",
                        "Authorization, Cache-Control, Content-Encoding, Content-Type, "
                        "Idempotency-Key, Last-Event-ID, Prefer, X-Request-Id");
    exchange_add_header(exchange, "Access-Control-Max-Age", "600");
  }
  exchange_reply(exchange, 204, NULL, &(buffer){0});
}

bool access_check_key(const service *service, exchange *exchange, char owner[DIGEST_TEXT_SIZE],
                      problem *error) {
  if (!keys_needed(&service->keys)) {
    return true;
  }
  const char *header = exchange_header(exchange, "Authorization");
  span key = span_of(header ? header : "");
  bool bearer = header_is(header_next(&key, ' '), "Bearer");
  if (bearer && keys_admit(&service->keys, span_trim(key), owner)) {
    return true;
  }
  exchange_add_header(exchange, "WWW-Authenticate", "Bearer realm=\"lowdist\"");
  return problem_set(error, PROBLEM_UNAUTHORIZED,
                     bearer ? "This server does not know that API key."
                            : "Send an API key in the header 'Authorization: Bearer KEY'.");
}
