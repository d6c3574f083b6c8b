#include "server/routes/access.h"

#include "server/http/header.h"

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
static const char *allowed_origin(const origin_list *allowed, const char *origin) {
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

static bool names_this_machine(const char *host) {
  span name = {host, strcspn(host, ":")};
  size_t suffix = strlen(".localhost");
  return host[0] == '[' || strspn(host, "0123456789.") == name.size ||
         header_is(name, "localhost") ||
         (name.size > suffix && header_is(span_after(name, name.size - suffix), ".localhost"));
}

/* A site can point its own name at 127.0.0.1, and its page then counts as this server's (DNS
 * rebinding). That matters where being on loopback is the only guard. */
static bool is_rebound(const service *service, const exchange *exchange, const char *host) {
  if (!service->loopback_only || keys_needed(&service->keys) || names_this_machine(host)) {
    return false;
  }
  const origin_list *allowed = &service->config.cors_origins;
  for (size_t i = 0; i < allowed->count; i++) {
    if (span_is(allowed->items[i], "*") || header_is(host_of(allowed->items[i]), host)) {
      return false;
    }
  }
  const char *agent = exchange_header(exchange, "User-Agent");
  return exchange_header(exchange, "Origin") != NULL ||
         exchange_header(exchange, "Referer") != NULL ||
         (agent != NULL && strncmp(agent, "Mozilla/", 8) == 0);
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
  if (is_rebound(service, exchange, host)) {
    return problem_set(error, PROBLEM_FORBIDDEN_ORIGIN,
                       "This server has no API keys, so a browser must call it localhost, not %s. "
                       "Start it with --api-keys-file, or with --cors-origin for that site.",
                       QUOTE_STRING(host));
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
