#include "server/http/header.h"

#include <strings.h>

span header_next(span *rest, char separator) {
  size_t size = 0;
  for (bool quoted = false; size < rest->size && (quoted || rest->start[size] != separator);
       size++) {
    if (quoted && rest->start[size] == '\\' && size + 1 < rest->size) {
      size++;
    } else if (rest->start[size] == '"') {
      quoted = !quoted;
    }
  }
  span item = {rest->start, size};
  *rest = span_after(*rest, size < rest->size ? size + 1 : size);
  return span_trim(item);
}

static bool same_word(span a, span b) {
  return a.size == b.size && strncasecmp(a.start, b.start, a.size) == 0;
}

bool header_is(span text, const char *word) { return same_word(text, span_of(word)); }

span header_parameter(span text, char separator, const char *name) {
  while (text.size > 0) {
    span part = header_next(&text, separator);
    if (header_is(header_next(&part, '='), name)) {
      span value = header_next(&part, ';');
      bool quoted = value.size >= 2 && value.start[0] == '"' && span_end(value)[-1] == '"';
      return quoted ? (span){value.start + 1, value.size - 2} : value;
    }
  }
  return (span){0};
}

/* In thousandths. */
static int quality_of(span parameters) {
  span text = header_parameter(parameters, ';', "q");
  if (text.size == 0 || (text.start[0] != '0' && text.start[0] != '.')) {
    return 1000;
  }
  int quality = 0, place = 100;
  for (size_t i = text.start[0] == '0' ? 2 : 1; i < text.size && is_digit(text.start[i]); i++) {
    quality += place * (text.start[i] - '0');
    place /= 10;
  }
  return quality;
}

/* The most specific range that covers a type decides. Among equal qualities it also ranks. */
static int preference_for(span accept, span type) {
  span subtype = header_next(&type, ';'), main = header_next(&subtype, '/');
  int best_precision = 0, quality = 0;
  while (accept.size > 0) {
    span item = header_next(&accept, ',');
    span second = header_next(&item, ';'), first = header_next(&second, '/');
    int precision = span_is(first, "*")          ? 1
                    : !same_word(first, main)    ? 0
                    : span_is(second, "*")       ? 2
                    : same_word(second, subtype) ? 3
                                                 : 0;
    if (precision > best_precision) {
      best_precision = precision;
      quality = quality_of(item);
    }
  }
  return quality > 0 ? 4 * quality + best_precision : 0;
}

int header_choose_type(span accept, const char *const *types, int count) {
  int best = -1, best_preference = 0;
  for (int i = 0; i < count; i++) {
    int preference = span_trim(accept).size == 0 ? 1 : preference_for(accept, span_of(types[i]));
    if (preference > best_preference) {
      best = i;
      best_preference = preference;
    }
  }
  return best;
}
