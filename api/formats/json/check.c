#include "api/formats/json/check.h"

#include "api/formats/text/scan.h"
#include "api/formats/text/text.h"

typedef struct {
  span text, rest;
  buffer closers; /* the brackets that will close what is open */
  size_t most_depth;
  problem *error;
} checker;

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
static size_t escape_size(span text) {
  if (is_among(first_of(span_after(text, 1)), "\"\\/bfnrt")) {
    return 2;
  }
  uint32_t unit = json_escaped_unit(text);
  if (unit >> 10 == 0x36) {
    return json_escaped_unit(span_after(text, 6)) >> 10 == 0x37 ? 12 : 0;
  }
  return unit == UINT32_MAX || unit == 0 || unit >> 10 == 0x37 ? 0 : 6;
}

/* From after the opening quote. */
static bool check_string(checker *json) {
  while (!take(json, '"')) {
    unsigned char c = (unsigned char)first_of(json->rest);
    size_t size = c == '\\' ? escape_size(json->rest) : c >= ' ';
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
  return check_string(json) && (take_token(json, ':') || fail(json, "a colon"));
}

static bool open_container(checker *json, char closer) {
  if (json->closers.size == json->most_depth) {
    problem_set(json->error, PROBLEM_INPUT_TOO_LARGE,
                "The input has more than the limit of %zu levels of nesting.", json->most_depth);
    json->error->line = text_line_at(json->text, json->rest.start);
    return false;
  }
  buffer_add_char(&json->closers, closer);
  return !json->closers.failed || problem_no_memory(json->error);
}

static bool check_values(checker *json) {
  for (;;) {
    if (last_of(buffer_span(&json->closers)) == '}' && !check_key(json)) {
      return false;
    }
    char closer = (char)(take_token(json, '[') ? ']' : take(json, '{') ? '}' : '\0');
    if (closer && !take_token(json, closer)) {
      if (!open_container(json, closer)) {
        return false;
      }
      continue;
    }
    if (!closer && !check_scalar(json)) {
      return false;
    }
    while (json->closers.size > 0 && !take_token(json, ',')) {
      closer = json->closers.data[--json->closers.size];
      if (!take(json, closer)) {
        return fail(json, closer == ']' ? "a comma or ]" : "a comma or }");
      }
    }
    if (json->closers.size == 0) {
      skip_space(&json->rest);
      return json->rest.size == 0 || fail(json, "the end of the document");
    }
  }
}

bool json_check(span text, span body, const read_limits *limits, problem *error) {
  checker json = {.text = text, .rest = body, .most_depth = limits->nesting, .error = error};
  bool ok = check_values(&json);
  buffer_free(&json.closers);
  return ok;
}
