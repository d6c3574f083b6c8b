#include "server/store/location.h"

#include "server/store/store.h"

#include <libpq-fe.h>
#include <strings.h>

#define SPACES " \t\r\n"

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

static bool is_url(const char *location) {
  return starts_with(location, "postgresql://") || starts_with(location, "postgres://");
}

static bool is_followed_by_equals(const char *text) { return text[strspn(text, SPACES)] == '='; }

static bool starts_with_keyword(const char *text) {
  text += strspn(text, SPACES);
  size_t size = strcspn(text, "=" SPACES);
  if (!is_followed_by_equals(text + size)) {
    return false;
  }
  PQconninfoOption *options = PQconninfoParse("", NULL);
  bool known = options == NULL; /* without memory to tell, no file is made */
  for (const PQconninfoOption *each = options; each != NULL && each->keyword != NULL; each++) {
    known |= strlen(each->keyword) == size && strncasecmp(each->keyword, text, size) == 0;
  }
  PQconninfoFree(options);
  return known;
}

bool location_is_postgres(const char *location) {
  return is_url(location) || starts_with_keyword(location);
}

static bool sets_password(const char *text) {
  static const char *const words[] = {"password", "passwd", "pwd"};
  for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
    for (const char *at = text; (at = strcasestr(at, words[i])) != NULL; at++) {
      if (is_followed_by_equals(at + strlen(words[i]))) {
        return true;
      }
    }
  }
  return false;
}

/* As in "user:secret@host/jobs" and "postgresql:/user:secret@host", or a list of settings whose
 * first is misspelt. */
static bool looks_like_a_login(const char *location) {
  const char *colon = strchr(location, ':');
  for (const char *at = location; (at = strpbrk(at, ";" SPACES)) != NULL;) {
    if (starts_with_keyword(++at)) {
      return true;
    }
  }
  return (colon != NULL && strchr(colon, '@') != NULL) || sets_password(location) ||
         starts_with(location, "postgresql:") || starts_with(location, "postgres:");
}

bool store_location_is_file(const char *location) {
  if (strcmp(location, ":memory:") == 0 || starts_with(location, "file:") ||
      strstr(location, "://") != NULL) {
    return false;
  }
  return location[0] == '/' || starts_with(location, "./") || starts_with(location, "../") ||
         !(location_is_postgres(location) || looks_like_a_login(location));
}

/* libpq ends a URL's password at the first @, and sees none if a / comes before that. The rest of
 * such a password would pass for the host, the port or the database, and so be quoted. In a URL
 * with no path, that @ may also be one of a password in the query. */
static bool cuts_its_password(const char *url) {
  const char *rest = strstr(url, "://") + strlen("://");
  const char *first = rest + strcspn(rest, "@/");
  const char *query = memchr(rest, '?', (size_t)(first - rest));
  if (*first == '@' && query != NULL && starts_with_keyword(query + 1)) {
    return true;
  }
  rest = *first == '@' ? first + 1 : first;
  return rest[strcspn(rest, "@?")] == '@';
}

/* A missing space or value makes "password=..." part of the setting before it. Or a URL, or its
 * login, stands where a name should. */
static bool hides_a_password(const PQconninfoOption *options) {
  for (; options->keyword != NULL; options++) {
    const char *value = options->val;
    if (value == NULL || value[0] == '\0' || options->dispchar[0] == '*') {
      continue;
    }
    bool is_host_name = strcmp(options->keyword, "host") == 0 && !strchr("/@", value[0]);
    if (sets_password(value) || strstr(value, "://") || (is_host_name && strchr(value, '@'))) {
      return true;
    }
  }
  return false;
}

const char *location_postgres_fault(const char *location) {
  PQconninfoOption *options = PQconninfoParse(location, NULL);
  bool sound = options != NULL && !hides_a_password(options);
  PQconninfoFree(options);
  if (!is_url(location)) {
    return sound
               ? NULL
               : "the settings are malformed: write host=HOST port=PORT dbname=DATABASE user=USER "
                 "password='PASSWORD', with spaces between them. If it is a path, start it with ./";
  }
  return sound && !cuts_its_password(location)
             ? NULL
             : "the URL is malformed: write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with "
               "special characters percent-encoded, as %40 for @ and %2F for /";
}
