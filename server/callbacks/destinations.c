#include "server/callbacks/destinations.h"

#include <ctype.h>
#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>

/* Its texts are libcurl's, and NULL where the URL has no such part. */
typedef struct {
  char *scheme, *user, *host, *zone, *port, *path, *decoded_path, *query;
  char receiver[RECEIVER_SIZE];
} address;

static void address_free(address *parsed) {
  char *const parts[] = {parsed->scheme, parsed->user, parsed->host,         parsed->zone,
                         parsed->port,   parsed->path, parsed->decoded_path, parsed->query};
  for (size_t i = 0; i < sizeof parts / sizeof(char *); i++) {
    curl_free(parts[i]);
  }
}

static bool is_plain_ascii(const char *url) {
  while (*url > ' ' && *url <= '~' && *url != '\\') {
    url++;
  }
  return *url == '\0';
}

/* libcurl has removed every plain "..". A receiver may find more of them once it has decoded the
 * path, perhaps twice, or has dropped what follows a semicolon. */
static bool may_climb(const char *decoded_path) {
  return strstr(decoded_path, "/..") != NULL || strstr(decoded_path, "\\..") != NULL ||
         strcasestr(decoded_path, "%2e") != NULL || strcasestr(decoded_path, "%2f") != NULL;
}

/* Returns what is wrong with the URL, or NULL. Free the address either way. */
static const char *parse(const char *url, address *parsed) {
  *parsed = (address){0};
  if (!is_plain_ascii(url)) {
    return "has a space, a backslash or a character beyond ASCII; percent-encode it";
  }
  CURLU *handle = curl_url();
  if (handle != NULL && curl_url_set(handle, CURLUPART_URL, url, 0) == CURLUE_OK) {
    curl_url_get(handle, CURLUPART_SCHEME, &parsed->scheme, 0);
    curl_url_get(handle, CURLUPART_USER, &parsed->user, 0);
    curl_url_get(handle, CURLUPART_HOST, &parsed->host, 0);
    curl_url_get(handle, CURLUPART_ZONEID, &parsed->zone, 0);
    curl_url_get(handle, CURLUPART_PORT, &parsed->port, CURLU_DEFAULT_PORT);
    curl_url_get(handle, CURLUPART_PATH, &parsed->path, 0);
    curl_url_get(handle, CURLUPART_PATH, &parsed->decoded_path, CURLU_URLDECODE);
    curl_url_get(handle, CURLUPART_QUERY, &parsed->query, 0);
  }
  curl_url_cleanup(handle);
  if (!parsed->scheme || !parsed->host || !parsed->port || !parsed->path || !parsed->decoded_path ||
      parsed->zone ||
      (strcmp(parsed->scheme, "http") != 0 && strcmp(parsed->scheme, "https") != 0) ||
      snprintf(parsed->receiver, RECEIVER_SIZE, "%s://%s:%s", parsed->scheme, parsed->host,
               parsed->port) >= RECEIVER_SIZE) {
    return "is no http:// or https:// URL";
  }
  for (char *at = parsed->receiver; *at != '\0'; at++) {
    *at = (char)tolower(*at);
  }
  if (parsed->user != NULL) {
    return "has a user or a password; the signature shows who calls";
  }
  return may_climb(parsed->decoded_path) ? "has an encoded .. in its path" : NULL;
}

static const char *add_prefix(destination_list *allowed, const char *prefix) {
  address parsed;
  const char *fault = parse(prefix, &parsed);
  if (fault == NULL && (parsed.query != NULL || strpbrk(prefix, "*#") != NULL)) {
    fault = "has a query, a fragment or a *";
  } else if (fault == NULL && strlen(parsed.path) >= PREFIX_PATH_SIZE) {
    fault = "is too long";
  } else if (fault == NULL) {
    destination *added = &allowed->items[allowed->count++];
    memcpy(added->receiver, parsed.receiver, RECEIVER_SIZE);
    snprintf(added->path, sizeof added->path, "%s", parsed.path);
  }
  address_free(&parsed);
  return fault;
}

/* A prefix is not quoted, as it may hold a password. */
bool destinations_add(destination_list *allowed, const char *flag, const char *prefixes,
                      problem *error) {
  while (*(prefixes += strspn(prefixes, ", ")) != '\0') {
    if (allowed->count == MOST_DESTINATIONS) {
      return problem_set(error, PROBLEM_INVALID_OPTION, "%s takes up to %d prefixes", flag,
                         MOST_DESTINATIONS);
    }
    size_t size = strcspn(prefixes, ", ");
    char *prefix = strndup(prefixes, size);
    if (prefix == NULL) {
      return problem_no_memory(error);
    }
    const char *fault = add_prefix(allowed, prefix);
    free(prefix);
    if (fault != NULL) {
      return problem_set(error, PROBLEM_INVALID_OPTION,
                         "%s takes prefixes such as https://example.org/hooks/, but number %zu %s",
                         flag, allowed->count + 1, fault);
    }
    prefixes += size;
  }
  return true;
}

/* By whole segments: /hooks covers /hooks/7, but not /hooks-admin. */
static bool lies_under(const char *path, const char *prefix) {
  size_t size = strlen(prefix);
  return strncmp(path, prefix, size) == 0 &&
         (prefix[size - 1] == '/' || path[size] == '/' || path[size] == '\0');
}

const char *destinations_admit(const destination_list *allowed, const char *url, problem *error) {
  if (allowed->count == 0) {
    problem_set(error, PROBLEM_CALLBACK_NOT_ALLOWED,
                "This server makes no callbacks. Its operator can allow them with "
                "--callback-allow. Until then leave callback_url out, and use wait or the events.");
    return NULL;
  }
  address parsed;
  const char *fault = parse(url, &parsed), *receiver = NULL;
  for (size_t i = 0; fault == NULL && i < allowed->count; i++) {
    const destination *each = &allowed->items[i];
    if (strcmp(each->receiver, parsed.receiver) == 0 && lies_under(parsed.path, each->path)) {
      receiver = each->receiver;
    }
  }
  address_free(&parsed);
  if (fault != NULL) {
    problem_set(error, PROBLEM_INVALID_OPTION, "callback_url %s.", fault);
  } else if (receiver == NULL) {
    problem_set(
        error, PROBLEM_CALLBACK_NOT_ALLOWED,
        "callback_url lies under none of this server's --callback-allow prefixes. Its "
        "scheme, host and port must be those of one, and its path must begin with that one's.");
  }
  return receiver;
}
