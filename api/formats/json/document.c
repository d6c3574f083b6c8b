#include "api/formats/json/document.h"

#include "api/base/utf8.h"
#include "api/formats/json/check.h"
#include "api/formats/text/scan.h"

/* jansson takes some hundred bytes for each, so their number has a limit. */
#define BYTES_PER_MEMBER 1024

/* These trust the text, which has been checked. */

static const char *skip_string(const char *at) {
  for (at++; *at != '"'; at++) {
    at += *at == '\\';
  }
  return at + 1;
}

static const char *skip_value(const char *at, const char *end) {
  if (*at != '[' && *at != '{' && *at != '"') {
    while (at < end && *at != ',' && *at != ']' && *at != '}' && !is_space(*at)) {
      at++;
    }
    return at;
  }
  size_t depth = 0;
  do {
    char c = *at;
    depth += c == '[' || c == '{';
    depth -= c == ']' || c == '}';
    at = c == '"' ? skip_string(at) : at + 1;
  } while (depth > 0);
  return at;
}

static const char *skip_punctuation(const char *at) {
  while (is_space(*at) || *at == ',' || *at == ':') {
    at++;
  }
  return at;
}

json_walk json_walk_into(span container) {
  return (json_walk){
      .at = container.start + 1, .end = span_end(container), .in_object = *container.start == '{'};
}

bool json_walk_next(json_walk *walk) {
  const char *at = skip_punctuation(walk->at);
  if (*at == ']' || *at == '}') {
    return false;
  }
  if (walk->in_object) {
    walk->key = span_between(at, skip_string(at));
    at = skip_punctuation(span_end(walk->key));
  }
  walk->at = skip_value(at, walk->end);
  walk->value = span_between(at, walk->at);
  return true;
}

span json_walk_member(span object, const char *name) {
  for (json_walk walk = json_walk_into(object); json_walk_next(&walk);) {
    if (span_is(json_walk_key(&walk), name)) {
      return walk.value;
    }
  }
  return (span){0};
}

/* Appends the character of the escape at the start of the text, and returns the escape's size. */
static size_t add_escaped(buffer *out, span text) {
  static const char letters[] = "bfnrt", characters[] = "\b\f\n\r\t";
  uint32_t unit = json_escaped_unit(text);
  if (unit == UINT32_MAX) {
    const char *letter = strchr(letters, text.start[1]);
    buffer_add(out, letter ? &characters[letter - letters] : &text.start[1], 1);
    return 2;
  }
  bool is_pair = !is_scalar_value(unit);
  utf8_add(out, is_pair ? utf16_pair(unit, json_escaped_unit(span_after(text, 6))) : unit);
  return is_pair ? 12 : 6;
}

bool json_scalar_text(span value, buffer *scratch, span *text) {
  if (first_of(value) != '"') {
    *text = value;
    return is_digit(last_of(value));
  }
  span rest = *text = (span){value.start + 1, value.size - 2};
  if (!contains(rest, '\\')) {
    return true;
  }
  buffer_clear(scratch);
  while (rest.size > 0) {
    size_t size = (size_t)(find_or_end(rest, '\\') - rest.start);
    buffer_add(scratch, rest.start, size);
    rest = span_after(rest, size > 0 ? size : add_escaped(scratch, rest));
  }
  *text = buffer_span(scratch);
  return !scratch->failed;
}

/* Copies the text with [offset] in place of each array. Returns the number of members. */
static size_t write_outline(span text, buffer *out) {
  size_t members = 0;
  const char *end = span_end(text);
  for (const char *at = text.start, *next = NULL; at < end; at = next) {
    next = is_space(*at) || is_among(*at, "{}:,") ? at + 1 : skip_value(at, end);
    members += *at == ':';
    if (*at == '[') {
      buffer_printf(out, "[%td]", at - text.start);
    } else if (*at == 'N' || (next[-1] == 'y' && *at != '"')) {
      buffer_add_string(out, "null");
    } else if (!is_space(*at)) {
      buffer_add(out, at, (size_t)(next - at));
    }
  }
  return members;
}

static bool parse_outline(json_document *document, span outline, problem *error) {
  json_error_t fault;
  document->root =
      json_loadb(outline.start, outline.size, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &fault);
  if (document->root) {
    return true;
  }
  return json_error_code(&fault) == json_error_out_of_memory
             ? problem_no_memory(error)
             : problem_set(error, PROBLEM_INVALID_JSON, "The JSON cannot be used: %s.", fault.text);
}

bool json_document_adopt(json_document *document, span text, const read_limits *limits,
                         problem *error) {
  *document = (json_document){.text = text};
  buffer outline = {0};
  size_t members = write_outline(text, &outline), limit = limits->memory / BYTES_PER_MEMBER;
  bool ok = outline.failed     ? problem_no_memory(error)
            : members <= limit ? parse_outline(document, buffer_span(&outline), error)
                               : problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                                             "The JSON has more than the limit of %zu members "
                                             "outside arrays.",
                                             limit);
  buffer_free(&outline);
  return ok;
}

bool json_document_open(json_document *document, span text, const read_limits *limits,
                        problem *error) {
  *document = (json_document){0};
  return json_check(text, text, limits, error) &&
         json_document_adopt(document, text, limits, error);
}

void json_document_close(json_document *document) {
  json_decref(document->root);
  *document = (json_document){0};
}

span json_document_array(const json_document *document, const json_t *array) {
  return span_after(document->text, (size_t)json_integer_value(json_array_get(array, 0)));
}
