/* A run of bytes that somebody else owns. It need not end with a NUL. */
#ifndef API_BASE_SPAN_H
#define API_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
  const char *start;
  size_t size;
} span;

static inline span span_of(const char *string) { return (span){string, strlen(string)}; }

static inline span span_between(const char *start, const char *end) {
  return (span){start, (size_t)(end - start)};
}

static inline const char *span_end(span text) { return text.start + text.size; }

/* All but the first `count` bytes, which must exist. */
static inline span span_after(span text, size_t count) {
  return (span){text.start + count, text.size - count};
}

static inline bool span_equals(span a, span b) {
  return a.size == b.size && (a.size == 0 || memcmp(a.start, b.start, a.size) == 0);
}

static inline bool span_is(span text, const char *string) {
  return span_equals(text, span_of(string));
}

static inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

static inline span span_trim(span text) {
  while (text.size > 0 && is_space(text.start[0])) {
    text = span_after(text, 1);
  }
  while (text.size > 0 && is_space(text.start[text.size - 1])) {
    text.size--;
  }
  return text;
}

#endif
