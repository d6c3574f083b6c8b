#include "server/http/multipart.h"

#include "server/http/header.h"

#include <stdio.h>

enum { MOST_BOUNDARY_BYTES = 200 };

bool is_multipart(const char *content_type) {
  span rest = span_of(content_type ? content_type : "");
  return header_is(header_next(&rest, ';'), "multipart/form-data");
}

static bool starts_with(span text, span prefix) {
  return text.size >= prefix.size && memcmp(text.start, prefix.start, prefix.size) == 0;
}

/* Checks what follows a boundary, and leaves `rest` at its line end or its two hyphens. */
static bool ends_delimiter(span *rest) {
  while (rest->size > 0 && (rest->start[0] == ' ' || rest->start[0] == '\t')) {
    *rest = span_after(*rest, 1);
  }
  return starts_with(*rest, span_of("\r\n")) || starts_with(*rest, span_of("--"));
}

/* Cuts off what comes before the next delimiter, and that too. False if there is none. */
static bool cut_at_delimiter(span *rest, span delimiter, span *before) {
  const char *start = rest->start;
  for (const char *at; (at = memmem(rest->start, rest->size, delimiter.start, delimiter.size));) {
    *rest = span_between(at + delimiter.size, span_end(*rest));
    if (ends_delimiter(rest)) {
      *before = span_between(start, at);
      return true;
    }
  }
  return false;
}

/* `part` begins with the line end of its delimiter, so a blank line is found even if it has no
 * headers. `unused` is set for a file input with no file chosen. */
static bool read_part(span part, request_field *field, bool *unused, problem *error) {
  const char *gap = memmem(part.start, part.size, "\r\n\r\n", 4);
  span headers = gap ? span_between(part.start, gap) : part;
  *field = (request_field){.value = gap ? span_between(gap + 4, span_end(part)) : span_of("")};
  while (headers.size > 0) {
    span line = header_next(&headers, '\n');
    if (header_is(header_next(&line, ':'), "Content-Disposition")) {
      span file = header_parameter(line, ';', "filename");
      field->name = header_parameter(line, ';', "name");
      *unused = file.start != NULL && file.size == 0 && field->value.size == 0;
    }
  }
  return field->name.size > 0 ||
         problem_set(
             error, PROBLEM_INVALID_REQUEST,
             "A part of the multipart body has no name. Name the file's part 'graph', as in "
             "curl -F graph=@FILE.");
}

bool multipart_split(const char *content_type, span body, request_field parts[MULTIPART_MOST_PARTS],
                     size_t *count, problem *error) {
  span boundary = header_parameter(span_of(content_type), ';', "boundary"), part;
  if (boundary.size == 0 || boundary.size > MOST_BOUNDARY_BYTES) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "The Content-Type is multipart/form-data but names no valid boundary. Leave "
                       "that header to your HTTP client.");
  }
  char text[MOST_BOUNDARY_BYTES + 5];
  snprintf(text, sizeof text, "\r\n--%.*s", (int)boundary.size, boundary.start);
  /* The first delimiter may open the body, and then has no line end before it. */
  span delimiter = span_of(text), first = span_after(delimiter, 2);
  if (!cut_at_delimiter(&body, starts_with(body, first) ? first : delimiter, &part)) {
    return problem_set(
        error, PROBLEM_INVALID_REQUEST,
        "The multipart body does not hold the boundary %s that its Content-Type names.",
        QUOTE(boundary));
  }
  for (*count = 0; body.start[0] != '-';) {
    bool unused = false;
    if (!cut_at_delimiter(&body, delimiter, &part)) {
      return problem_set(error, PROBLEM_TRUNCATED_INPUT,
                         "The multipart body ends before its closing boundary. Send it again.");
    }
    if (*count == MULTIPART_MOST_PARTS) {
      return problem_set(error, PROBLEM_INVALID_REQUEST, "The multipart body has over %d parts.",
                         MULTIPART_MOST_PARTS);
    }
    if (!read_part(part, &parts[*count], &unused, error)) {
      return false;
    }
    *count += !unused;
  }
  return true;
}
