/* Growable bytes. Start from zero, append freely, and check `failed` once at the end. */
#ifndef API_BASE_BUFFER_H
#define API_BASE_BUFFER_H

#include "api/base/span.h"

typedef struct {
  char *data; /* from malloc, with a NUL after `size` bytes; NULL until something is added */
  size_t size, capacity;
  bool failed; /* memory ran out, and all appends since were ignored */
} buffer;

/* Makes room for `extra` more bytes and a NUL. False if the buffer has failed. */
bool buffer_reserve(buffer *out, size_t extra);

void buffer_add(buffer *out, const void *bytes, size_t size);
void buffer_add_char(buffer *out, char c);
void buffer_add_string(buffer *out, const char *string);
void buffer_printf(buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Drops the content but keeps the memory, and a failure. */
void buffer_clear(buffer *out);
/* Frees the memory and zeroes the buffer. */
void buffer_free(buffer *out);

/* The content. Its start is never NULL. */
static inline span buffer_span(const buffer *in) {
  return in->data ? (span){in->data, in->size} : (span){"", 0};
}

#endif
