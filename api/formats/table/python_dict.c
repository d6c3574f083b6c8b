#include "api/formats/table/python_dict.h"

/* Takes what stands before the next `stop` outside quotes and brackets, and the stop too. */
static span take_until(span *rest, char stop) {
  size_t size = 0, depth = 0;
  for (char quote_mark = '\0'; size < rest->size; size++) {
    char c = rest->start[size];
    if (quote_mark) {
      size += c == '\\' && size + 1 < rest->size;
      if (c == quote_mark) {
        quote_mark = '\0';
      }
    } else if (c == stop && depth == 0) {
      break;
    } else if (is_among(c, "'\"")) {
      quote_mark = c;
    } else {
      depth += is_among(c, "([{");
      depth -= depth > 0 && is_among(c, ")]}");
    }
  }
  span item = span_trim((span){rest->start, size});
  *rest = span_after(*rest, size + (size < rest->size));
  return item;
}

/* Without quotes, and without the np.float64(...) that NumPy 2 puts around a number. */
static span unwrapped(span item) {
  if (starts_with(item, "np.") && contains(item, '(') && last_of(item) == ')') {
    item = span_between(find_or_end(item, '(') + 1, span_end(item) - 1);
  }
  bool quoted = item.size >= 2 && is_among(first_of(item), "'\"") && last_of(item) == *item.start;
  return quoted ? (span){item.start + 1, item.size - 2} : item;
}

bool read_python_dict(reader *in, span dict, const char *place, packed_length *length) {
  if (last_of(dict) != '}') {
    return reader_fail(in, place, PROBLEM_SYNTAX_ERROR,
                       "The attributes %s lack their closing brace. The line may be cut off.",
                       QUOTE(dict));
  }
  length_choice choice = {0};
  for (span rest = {dict.start + 1, dict.size - 2}; rest.size > 0;) {
    span value = take_until(&rest, ','), name = take_until(&value, ':');
    value = span_trim(value);
    if (!span_is(value, "None") &&
        !length_attribute(in, &choice, unwrapped(name), unwrapped(value), place)) {
      return false;
    }
  }
  *length = length_chosen(in, choice);
  return true;
}
