#include "api/request/labels.h"

#include "api/base/utf8.h"

static bool check_text(const char *option, span text, size_t most, problem *error) {
  if (text.size > most) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "%s has %zu bytes, and may have at most %zu. Shorten it.", option, text.size,
                       most);
  }
  return (utf8_valid_size(text) == text.size && !memchr(text.start, '\0', text.size)) ||
         problem_set(error, PROBLEM_INVALID_OPTION, "%s must be UTF-8 text without NUL, not %s.",
                     option, QUOTE(text));
}

bool labels_check_name(span name, problem *error) {
  return check_text("name", name, MOST_NAME_BYTES, error);
}

/* Copies checked JSON onto one line, as an event stream needs it. False if it holds NaN or
 * Infinity, which the check lets pass but most parsers do not. */
static bool add_compact_json(buffer *out, span json) {
  bool in_string = false, is_standard = true;
  for (const char *at = json.start; at < span_end(json); at++) {
    if (in_string && *at == '\\') {
      buffer_add_char(out, *at++);
    } else if (*at == '"') {
      in_string = !in_string;
    }
    is_standard &= in_string || (*at != 'N' && *at != 'I');
    if (in_string || !is_space(*at)) {
      buffer_add_char(out, *at);
    }
  }
  return is_standard;
}

static bool check_metadata(span text, const read_limits *limits, problem *error) {
  if (!check_text("metadata", text, MOST_METADATA_BYTES, error)) {
    return false;
  }
  span object = span_trim(text);
  if (object.size == 0 || object.start[0] != '{') {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "metadata must be a JSON object, such as {\"batch\": 7}, not %s.",
                       QUOTE(text));
  }
  if (!json_check_metadata(object, limits, error)) {
    return problem_set(error, PROBLEM_INVALID_OPTION, "metadata must be a JSON object. %s",
                       error->detail);
  }
  buffer compact = {0};
  bool is_standard = add_compact_json(&compact, object);
  buffer_free(&compact);
  return is_standard ||
         problem_set(error, PROBLEM_INVALID_OPTION,
                     "metadata holds NaN or Infinity, which JSON lacks. Use null or a string.");
}

bool labels_check(const job_input *input, const read_limits *limits, problem *error) {
  const given_value *given = input->given;
  return (!input_has(input, OPTION_NAME) || labels_check_name(given[OPTION_NAME].text, error)) &&
         (!input_has(input, OPTION_METADATA) ||
          check_metadata(given[OPTION_METADATA].text, limits, error)) &&
         (!input_has(input, OPTION_CALLBACK_URL) ||
          check_text("callback_url", given[OPTION_CALLBACK_URL].text, MOST_URL_BYTES, error));
}

void labels_add_metadata(buffer *out, const job_input *input) {
  add_compact_json(out, input_has(input, OPTION_METADATA) ? input->given[OPTION_METADATA].text
                                                          : span_of("null"));
}
