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

bool header_same(span a, span b) {
  return a.size == b.size && strncasecmp(a.start, b.start, a.size) == 0;
}

bool header_is(span text, const char *word) { return header_same(text, span_of(word)); }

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

/* How closely a range in an Accept header names a type. */
enum { NO_MATCH, ANY_TYPE, ANY_SUBTYPE, EXACT_MATCH, PRECISION_COUNT };

static int precision_of(span range, span main, span subtype) {
  span range_main = header_next(&range, '/');
  if (span_is(range_main, "*")) {
    return ANY_TYPE;
  }
  if (!header_same(range_main, main)) {
    return NO_MATCH;
  }
  if (span_is(range, "*")) {
    return ANY_SUBTYPE;
  }
  return header_same(range, subtype) ? EXACT_MATCH : NO_MATCH;
}

/* How much an Accept header wants a type; 0 if not at all. The most specific range that covers the
 * type gives its quality. Between equal qualities, the more specific range wins. */
static int preference_for(span accept, span type) {
  span subtype = header_next(&type, ';'), main = header_next(&subtype, '/');
  int best_precision = NO_MATCH, quality = 0;
  while (accept.size > 0) {
    span item = header_next(&accept, ',');
    int precision = precision_of(header_next(&item, ';'), main, subtype);
    if (precision > best_precision) {
      best_precision = precision;
      quality = quality_of(item);
    }
  }
  return quality > 0 ? PRECISION_COUNT * quality + best_precision : 0;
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
