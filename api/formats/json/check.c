#include "api/formats/json/check.h"

#include "api/base/utf8.h"
#include "api/formats/text/scan.h"
#include "api/formats/text/text.h"

#include <stdlib.h>

/* jansson takes some hundred bytes for each member, so their number has a limit. */
#define BYTES_PER_MEMBER 1024

typedef struct {
  const char *start;
  char closer;
} container;

typedef struct {
  span text, rest;
  container *open; /* outermost first */
  size_t depth, most_depth;
  size_t open_arrays;
  /* A request's metadata is only ever copied. So it may hold \u0000 or a name twice, and the
   * outline leaves out what is in it. */
  bool is_all_metadata, in_metadata;
  json_outline *outline;
  problem *error;
} checker;

static bool is_outlined(const checker *json) {
  return json->open_arrays == 0 && !(json->in_metadata && json->depth > 1);
}

/* The outline's text if what stands here belongs in it, or NULL. */
static buffer *outline_here(const checker *json) {
  json_outline *outline = json->outline;
  bool listed = outline && is_outlined(json) && outline->members <= outline->most_members;
  return listed ? &outline->text : NULL;
}

static void outline_key(checker *json, span quoted) {
  if (!json->outline || !is_outlined(json)) {
    return;
  }
  json->outline->members++;
  span key = {quoted.start + 1, quoted.size - 2};
  if (json->depth == 1) {
    json->in_metadata = span_is(key, "metadata");
    json->outline->has_metadata |= json->in_metadata;
    json->outline->text.failed |= !names_add(&json->outline->top_keys, key);
  }
  buffer *out = outline_here(json);
  if (out) {
    buffer_add_string(out, last_of(buffer_span(out)) == '{' ? "" : ",");
    buffer_add(out, quoted.start, quoted.size);
    buffer_add_char(out, ':');
  }
}

/* For the value from `start` that has just ended. */
static void outline_value(checker *json, const char *start) {
  buffer *out = outline_here(json);
  if (out) {
    buffer_printf(out, "%s%td,%td]", *start == '{' ? "}," : "[", start - json->text.start,
                  json->rest.start - start);
  }
}

static bool fail(checker *json, const char *expected) {
  const char *place = json->rest.start;
  if (json->rest.size == 0) {
    place = span_end(span_trim(span_between(json->text.start, place)));
    problem_set(json->error, PROBLEM_INVALID_JSON,
                "The JSON ends where %s should follow, so it seems cut off. Send all of it.",
                expected);
  } else {
    span found = span_between(place, find_or_end(json->rest, '\n'));
    problem_set(json->error, PROBLEM_INVALID_JSON, "The JSON has %s where %s should be.",
                found.size ? QUOTE(found) : "a line end", expected);
  }
  json->error->line = text_line_at(json->text, place);
  return false;
}

static bool take(checker *json, char c) {
  bool found = first_of(json->rest) == c;
  json->rest = span_after(json->rest, found);
  return found;
}

static bool take_token(checker *json, char c) {
  skip_space(&json->rest);
  return take(json, c);
}

uint32_t json_escaped_unit(span text) {
  if (text.size < 6 || text.start[0] != '\\' || text.start[1] != 'u') {
    return UINT32_MAX;
  }
  uint32_t unit = 0;
  for (size_t i = 2; i < 6; i++) {
    char c = lower_case(text.start[i]);
    if (!is_digit(c) && (c < 'a' || c > 'f')) {
      return UINT32_MAX;
    }
    unit = unit * 16 + (uint32_t)(is_digit(c) ? c - '0' : c - 'a' + 10);
  }
  return unit;
}

/* The size of a valid escape at the start of the text, or 0. */
static size_t escape_size(span text, bool takes_nul) {
  if (is_among(first_of(span_after(text, 1)), "\"\\/bfnrt")) {
    return 2;
  }
  uint32_t unit = json_escaped_unit(text);
  if (is_high_surrogate(unit)) {
    return is_low_surrogate(json_escaped_unit(span_after(text, 6))) ? 12 : 0;
  }
  return unit == UINT32_MAX || (unit == 0 && !takes_nul) || is_low_surrogate(unit) ? 0 : 6;
}

/* From after the opening quote. */
static bool check_string(checker *json) {
  bool takes_nul = json->is_all_metadata || (json->in_metadata && json->depth > 1);
  while (!take(json, '"')) {
    unsigned char c = (unsigned char)first_of(json->rest);
    size_t size = c == '\\' ? escape_size(json->rest, takes_nul) : c >= ' ';
    if (size == 0) {
      return fail(json, c == '\\' ? "the escape of a character other than NUL" : "a closing quote");
    }
    json->rest = span_after(json->rest, size);
  }
  return true;
}

static bool take_digits(checker *json) {
  size_t size = json->rest.size;
  while (is_digit(first_of(json->rest))) {
    json->rest = span_after(json->rest, 1);
  }
  return json->rest.size < size;
}

static bool take_number(checker *json) {
  take(json, '-');
  if (!(take(json, '0') || take_digits(json)) || (take(json, '.') && !take_digits(json))) {
    return false;
  }
  if (!take(json, 'e') && !take(json, 'E')) {
    return true;
  }
  if (!take(json, '+')) {
    take(json, '-');
  }
  return take_digits(json);
}

static bool check_scalar(checker *json) {
  static const char *const words[] = {"true", "false", "null", "NaN", "Infinity", "-Infinity"};
  span start = json->rest;
  if (take(json, '"')) {
    return check_string(json);
  }
  if (take_number(json)) {
    return true;
  }
  json->rest = start;
  for (size_t i = 0; i < COUNT_OF(words); i++) {
    size_t size = strlen(words[i]);
    if (start.size >= size && memcmp(start.start, words[i], size) == 0) {
      json->rest = span_after(start, size);
      return true;
    }
  }
  return fail(json, "a value");
}

static bool check_key(checker *json) {
  if (!take_token(json, '"')) {
    return fail(json, "a name in double quotes");
  }
  const char *start = json->rest.start - 1;
  if (!check_string(json)) {
    return false;
  }
  outline_key(json, span_between(start, json->rest.start));
  return take_token(json, ':') || fail(json, "a colon");
}

static bool enter(checker *json, container opened) {
  if (json->depth == json->most_depth) {
    problem_set(json->error, PROBLEM_INPUT_TOO_LARGE,
                "The input has more than the limit of %zu levels of nesting.", json->most_depth);
    json->error->line = text_line_at(json->text, json->rest.start);
    return false;
  }
  json->open[json->depth++] = opened;
  json->open_arrays += opened.closer == ']';
  return true;
}

/* Takes a scalar or an empty container, or enters a container that has items. */
static bool begin_value(checker *json) {
  skip_space(&json->rest);
  const char *start = json->rest.start;
  bool is_object = take(json, '{');
  if (is_object && outline_here(json)) {
    buffer_add_string(outline_here(json), "[{");
  }
  if (is_object || take(json, '[')) {
    char closer = is_object ? '}' : ']';
    if (!take_token(json, closer)) {
      return enter(json, (container){start, closer});
    }
  } else if (!check_scalar(json)) {
    return false;
  }
  outline_value(json, start);
  return true;
}

/* After a value: leaves each container that ends here, up to the comma before the next item. */
static bool end_value(checker *json) {
  while (json->depth > 0 && !take_token(json, ',')) {
    container left = json->open[--json->depth];
    if (!take(json, left.closer)) {
      return fail(json, left.closer == ']' ? "a comma or ]" : "a comma or }");
    }
    json->open_arrays -= left.closer == ']';
    outline_value(json, left.start);
  }
  return true;
}

static bool check_values(checker *json) {
  do {
    size_t depth = json->depth;
    bool in_object = depth > 0 && json->open[depth - 1].closer == '}';
    if ((in_object && !check_key(json)) || !begin_value(json)) {
      return false;
    }
    if (json->depth == depth && !end_value(json)) {
      return false;
    }
  } while (json->depth > 0);
  skip_space(&json->rest);
  return json->rest.size == 0 || fail(json, "the end of the document");
}

static bool check(checker json) {
  /* Each level takes a byte, so a short text needs less room than the limit allows. */
  size_t room = json.most_depth < json.rest.size ? json.most_depth : json.rest.size;
  json.open = calloc(room + 1, sizeof(container));
  bool ok = json.open ? check_values(&json) : problem_no_memory(json.error);
  free(json.open);
  return ok;
}

bool json_check(span text, span body, const read_limits *limits, json_outline *outline,
                problem *error) {
  if (outline) {
    *outline = (json_outline){.most_members = limits->memory / BYTES_PER_MEMBER};
  }
  return check((checker){text, body, .most_depth = limits->nesting, .outline = outline,
                         .error = error}) &&
         (!outline || !outline->text.failed || problem_no_memory(error));
}

bool json_check_metadata(span text, const read_limits *limits, problem *error) {
  return check((checker){text, text, .most_depth = limits->nesting, .is_all_metadata = true,
                         .error = error});
}

void json_outline_free(json_outline *outline) {
  buffer_free(&outline->text);
  names_free(&outline->top_keys);
}
