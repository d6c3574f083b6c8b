#include "server/routes/parameters.h"

#include "api/base/spelling.h"
#include "server/base/quantity.h"
#include "server/http/header.h"
#include "server/http/multipart.h"

#include <stdlib.h>

enum { MOST_WAIT_MS = 3600000 };

static void add_field(void *context, span name, span value) {
  call *self = context;
  if (!span_is(name, "_")) { /* what scripts add to get past a cache */
    self->fields[self->field_count++] = (request_field){name, value};
  }
}

static int place_among(span text, const char *const *words) {
  for (int i = 0; words[i] != NULL; i++) {
    if (span_is(text, words[i])) {
      return i;
    }
  }
  return -1;
}

static bool check_name(call *call, span name, const char *const *known) {
  if (known[0] == NULL) {
    return problem_set(&call->error, PROBLEM_UNKNOWN_OPTION,
                       "This route takes no parameters, so leave out %s.", QUOTE(name));
  }
  if (place_among(name, known) >= 0) {
    return true;
  }
  const char *meant = nearest_word(name, known);
  if (meant) {
    return problem_set(&call->error, PROBLEM_UNKNOWN_OPTION,
                       "This route has no parameter %s. Did you mean '%s'?", QUOTE(name), meant);
  }
  return problem_set(&call->error, PROBLEM_UNKNOWN_OPTION,
                     "This route has no parameter %s. Use %s.", QUOTE(name),
                     word_list_of("", known).text);
}

bool parameters_read_query(call *call, const char *const *known) {
  size_t room = exchange_query(call->exchange, NULL, NULL) +
                (is_multipart(call->content_type) ? MULTIPART_MOST_PARTS : 0);
  if (room == 0) {
    return true;
  }
  call->fields = calloc(room, sizeof *call->fields);
  if (call->fields == NULL) {
    return problem_no_memory(&call->error);
  }
  exchange_query(call->exchange, add_field, call);
  for (size_t i = 0; known != NULL && i < call->field_count; i++) {
    if (!check_name(call, call->fields[i].name, known)) {
      return false;
    }
  }
  return true;
}

bool parameters_take(call *call, const char *name, span *value) {
  size_t kept = 0, count = call->field_count;
  *value = (span){0};
  for (size_t i = 0; i < count; i++) {
    if (span_is(call->fields[i].name, name)) {
      *value = call->fields[i].value;
    } else {
      call->fields[kept++] = call->fields[i];
    }
  }
  call->field_count = kept;
  return count - kept <= 1 ||
         problem_set(&call->error, PROBLEM_INVALID_OPTION, "'%s' is given more than once.", name);
}

bool parameters_take_choice(call *call, const char *name, const char *const *words, int *choice) {
  span value;
  if (!parameters_take(call, name, &value)) {
    return false;
  }
  *choice = value.start ? place_among(value, words) : -1;
  if (value.start == NULL || *choice >= 0) {
    return true;
  }
  return problem_set(&call->error, PROBLEM_INVALID_OPTION, "'%s' must be %s, not %s.", name,
                     word_list_of("", words).text, QUOTE(value));
}

static bool set_wait(call *call, span seconds) {
  static const quantity_unit bare_seconds[] = {{"", 1000}, {0}};
  int64_t ms;
  if (!quantity_read(seconds, bare_seconds, &ms)) {
    return false;
  }
  call->wait_ms = ms < MOST_WAIT_MS ? ms : MOST_WAIT_MS;
  return true;
}

/* A preference that is not understood is ignored (RFC 7240). */
void parameters_read_preference(call *call) {
  const char *preferences = exchange_header(call->exchange, "Prefer");
  if (preferences != NULL) {
    set_wait(call, header_parameter(span_of(preferences), ',', "wait"));
  }
}

bool parameters_take_wait(call *call) {
  span value;
  return parameters_take(call, "wait", &value) &&
         (value.start == NULL || set_wait(call, value) ||
          problem_set(&call->error, PROBLEM_INVALID_OPTION,
                      "'wait' must be a number of seconds, 0 or more, not %s.", QUOTE(value)));
}

/* The reader knows gzip by its first bytes, with or without the header. */
static bool check_encoding(call *call, span encoding) {
  bool gzip = header_is(encoding, "gzip") || header_is(encoding, "x-gzip");
  if (gzip && is_multipart(call->content_type)) {
    return problem_set(&call->error, PROBLEM_UNSUPPORTED_FORMAT,
                       "A multipart body cannot be compressed as a whole. Gzip its files instead.");
  }
  if (header_is(encoding, "br") || header_is(encoding, "deflate") || header_is(encoding, "zstd") ||
      header_is(encoding, "compress")) {
    exchange_add_header(call->exchange, "Accept-Encoding", "gzip");
    return problem_set(&call->error, PROBLEM_UNSUPPORTED_FORMAT,
                       "The Content-Encoding %s is not supported. Use gzip, or none.",
                       QUOTE(encoding));
  }
  return true;
}

bool parameters_read_body_headers(call *call) {
  const char *header = exchange_header(call->exchange, "Content-Encoding");
  call->content_type = exchange_header(call->exchange, "Content-Type");
  for (span rest = span_of(header ? header : ""); rest.size > 0;) {
    if (!check_encoding(call, header_next(&rest, ','))) {
      return false;
    }
  }
  return true;
}

bool parameters_as_request(call *call, job_request *request) {
  span body = buffer_span(&call->exchange->body);
  bool multipart = is_multipart(call->content_type);
  if (multipart && !call->parts_added) {
    size_t count;
    if (!multipart_split(call->content_type, body, call->fields + call->field_count, &count,
                         &call->error)) {
      return false;
    }
    call->field_count += count;
    call->parts_added = true;
  }
  if (!parameters_take_wait(call)) {
    return false;
  }
  *request = (job_request){multipart ? span_of("") : body, call->fields, call->field_count};
  return true;
}
