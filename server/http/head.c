/* A request's head, by those rules of RFC 9110 and 9112 that libmicrohttpd leaves to its user. A
 * head that a proxy in front of us might read otherwise is refused. */
#include "server/http/header.h"
#include "server/http/internal.h"

#include <strings.h>

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define NAME_CHARACTERS ALPHANUMERIC "!#$%&'*+-.^_`|~"
#define HOST_CHARACTERS ALPHANUMERIC "-._~!$&'()*+,;=%:[]"

typedef enum {
  ONCE,  /* may not come again */
  ALIKE, /* may come again with the same value */
  LIST,  /* its lines are one list */
} repetition;

/* Of any other field, the first line counts. */
static const struct {
  const char *name;
  repetition rule;
} fields[] = {
    {"Host", ONCE},
    {"Transfer-Encoding", LIST},
    {"Content-Length", ALIKE},
    {"Authorization", ALIKE},
    {"Idempotency-Key", ALIKE},
    {"Origin", ALIKE},
    {"Accept", LIST},
    {"Prefer", LIST},
    {"Content-Encoding", LIST},
};

enum { FIELD_COUNT = sizeof fields / sizeof fields[0] };

typedef struct {
  problem *error;
  span first[FIELD_COUNT];
  buffer joined[FIELD_COUNT]; /* for a list of several lines */
} head_reader;

static const char *as_received(const exchange *exchange, const char *name) {
  return MHD_lookup_connection_value(exchange->client->connection, MHD_HEADER_KIND, name);
}

const char *exchange_header(const exchange *exchange, const char *name) {
  span mended = buffer_span(&exchange->mended_fields);
  for (const char *each = mended.start; each < span_end(mended); each = after(after(each))) {
    if (strcasecmp(each, name) == 0) {
      return after(each);
    }
  }
  return as_received(exchange, name);
}

static void mend(exchange *exchange, const char *name, span value) {
  buffer_add(&exchange->mended_fields, name, strlen(name) + 1);
  buffer_add(&exchange->mended_fields, value.start, value.size);
  buffer_add_char(&exchange->mended_fields, '\0');
}

void *head_on_target(void *server, const char *target, struct MHD_Connection *connection) {
  (void)server;
  client *from = client_of(connection);
  if (from != NULL && target != NULL) {
    size_t path_size = strcspn(target, "?");
    from->target_size = strlen(target);
    from->path_hides_end = memmem(target, path_size, "%00", 3) ||
                           memmem(target, path_size, "%2F", 3) ||
                           memmem(target, path_size, "%2f", 3);
  }
  /* libmicrohttpd copies the first Cookie field to split it, which can take many times the field's
   * size. We read no cookies, so an empty one goes first. */
  MHD_set_connection_value(connection, MHD_HEADER_KIND, "Cookie", "");
  return NULL;
}

static bool check_size(const exchange *exchange, problem *error) {
  if (exchange->client->target_size > MOST_HEAD_BYTES) {
    return problem_set(error, PROBLEM_TARGET_TOO_LONG,
                       "The path and the query are above %d bytes. Send the options in the body.",
                       MOST_HEAD_BYTES);
  }
  const union MHD_ConnectionInfo *head = MHD_get_connection_info(
      exchange->client->connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE);
  return head == NULL || head->header_size <= MOST_HEAD_BYTES ||
         problem_set(error, PROBLEM_HEAD_TOO_LARGE,
                     "The request's line and headers are above %d bytes. Send fewer cookies, or "
                     "move options from the query to the body.",
                     MOST_HEAD_BYTES);
}

static bool check_line(const char *name, const char *value, problem *error) {
  /* libmicrohttpd 0.9 adds a continuation line to a copy of the field's name, behind the value. */
  if (value[0] != '\0' && (uintptr_t)name > (uintptr_t)value) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "A header goes on in a second line. Send each on one line.");
  }
  if (name[0] == '\0' || name[strspn(name, NAME_CHARACTERS)] != '\0') {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "%s is no name for a header. Send each as 'Name: value' on one line, with "
                       "no space before the colon.",
                       QUOTE_STRING(name));
  }
  return strchr(value, '\r') == NULL ||
         problem_set(error, PROBLEM_INVALID_REQUEST,
                     "The header %s holds a carriage return. Remove it.", QUOTE_STRING(name));
}

static bool take_again(head_reader *reader, size_t field, span value) {
  if (fields[field].rule != LIST) {
    return (fields[field].rule == ALIKE && span_equals(value, reader->first[field])) ||
           problem_set(reader->error, PROBLEM_INVALID_REQUEST,
                       "The request has more than one %s header. Send one.", fields[field].name);
  }
  buffer *list = &reader->joined[field];
  if (list->size == 0) {
    buffer_add(list, reader->first[field].start, reader->first[field].size);
  }
  buffer_add_string(list, ", ");
  buffer_add(list, value.start, value.size);
  return !list->failed || problem_no_memory(reader->error);
}

static enum MHD_Result take_line(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
  (void)kind;
  head_reader *reader = context;
  if (!check_line(name, value, reader->error)) {
    return MHD_NO;
  }
  for (size_t i = 0; i < FIELD_COUNT; i++) {
    if (strcasecmp(name, fields[i].name) != 0) {
      continue;
    }
    if (reader->first[i].start != NULL) {
      return take_again(reader, i, span_trim(span_of(value))) ? MHD_YES : MHD_NO;
    }
    reader->first[i] = span_trim(span_of(value));
  }
  return MHD_YES;
}

/* Space at a value's end is no part of it. */
static enum MHD_Result trim_line(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
  (void)kind;
  span trimmed = span_trim(span_of(value));
  if (*span_end(trimmed) != '\0' && as_received(context, name) == value) {
    mend(context, name, trimmed);
  }
  return MHD_YES;
}

static bool read_fields(exchange *exchange, problem *error) {
  head_reader reader = {.error = error};
  error->code = PROBLEM_NONE;
  MHD_get_connection_values(exchange->client->connection, MHD_HEADER_KIND, take_line, &reader);
  for (size_t i = 0; i < FIELD_COUNT; i++) {
    if (reader.joined[i].size > 0) {
      mend(exchange, fields[i].name, buffer_span(&reader.joined[i]));
    }
    buffer_free(&reader.joined[i]);
  }
  MHD_get_connection_values(exchange->client->connection, MHD_HEADER_KIND, trim_line, exchange);
  return error->code == PROBLEM_NONE;
}

/* In `GET http://host/path`, the host takes the place of the Host header. */
static void take_absolute_form(exchange *exchange) {
  const char *target = exchange->path;
  if (strncasecmp(target, "http://", 7) == 0 || strncasecmp(target, "https://", 8) == 0) {
    const char *host = strchr(target, '/') + 2, *path = strchrnul(host, '/');
    mend(exchange, "Host", span_between(host, path));
    exchange->path = path[0] != '\0' ? path : "/";
  }
}

static bool check_host(const exchange *exchange, bool is_http_1_0, problem *error) {
  if (as_received(exchange, "Host") == NULL && !is_http_1_0) {
    return problem_set(error, PROBLEM_INVALID_REQUEST, "HTTP/1.1 needs a Host header. Send one.");
  }
  const char *host = exchange_header(exchange, "Host");
  return host == NULL || host[strspn(host, HOST_CHARACTERS)] == '\0' ||
         problem_set(error, PROBLEM_INVALID_REQUEST,
                     "The request's host must be a name or an address, and perhaps a port.");
}

/* libmicrohttpd looks at the first Transfer-Encoding alone, and takes any but "chunked" for a body
 * without an end. */
static bool check_framing(const exchange *exchange, bool is_http_1_0, problem *error) {
  const char *codings = exchange_header(exchange, "Transfer-Encoding");
  if (codings == NULL) {
    return true;
  }
  if (is_http_1_0 || exchange_header(exchange, "Content-Length") != NULL) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "A Transfer-Encoding goes neither with a Content-Length nor with HTTP/1.0. "
                       "Leave one of them out.");
  }
  if (codings == as_received(exchange, "Transfer-Encoding") &&
      strcasecmp(codings, "chunked") == 0) {
    return true;
  }
  const char *comma = strrchr(codings, ',');
  bool has_end = comma != NULL && header_is(span_trim(span_of(comma + 1)), "chunked");
  return problem_set(error, has_end ? PROBLEM_NOT_IMPLEMENTED : PROBLEM_INVALID_REQUEST,
                     "The Transfer-Encoding must be 'chunked' and nothing more, not %s. For a "
                     "packed body, use Content-Encoding.",
                     QUOTE_STRING(codings));
}

bool head_read(exchange *exchange, const char *version, problem *error) {
  bool is_http_1_0 = strcmp(version, MHD_HTTP_VERSION_1_0) == 0;
  take_absolute_form(exchange);
  bool valid = check_size(exchange, error) && read_fields(exchange, error);
  if (exchange->mended_fields.failed) {
    buffer_free(&exchange->mended_fields);
    return problem_no_memory(error);
  }
  return valid && check_host(exchange, is_http_1_0, error) &&
         check_framing(exchange, is_http_1_0, error);
}
