#include "api/base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define FIRST_CAPACITY 256

bool buffer_reserve(buffer *out, size_t extra) {
  if (out->failed || extra >= SIZE_MAX / 2 - out->size) {
    out->failed = true;
    return false;
  }
  size_t needed = out->size + extra + 1;
  if (out->data && needed <= out->capacity) {
    return true;
  }
  size_t capacity = out->capacity ? out->capacity * 2 : FIRST_CAPACITY;
  if (capacity < needed) {
    capacity = needed;
  }
  char *data = realloc(out->data, capacity);
  if (!data) {
    out->failed = true;
    return false;
  }
  data[out->size] = '\0';
  out->data = data;
  out->capacity = capacity;
  return true;
}

void buffer_add(buffer *out, const void *bytes, size_t size) {
  if (buffer_reserve(out, size) && size > 0) {
    memcpy(out->data + out->size, bytes, size);
    out->size += size;
    out->data[out->size] = '\0';
  }
}

void buffer_add_char(buffer *out, char c) { buffer_add(out, &c, 1); }

void buffer_add_string(buffer *out, const char *string) { buffer_add(out, string, strlen(string)); }

void buffer_printf(buffer *out, const char *format, ...) {
  size_t size = 0;
  /* Prints into the room that there is, and once more if that was too little. */
  while (buffer_reserve(out, size)) {
    size_t room = out->capacity - out->size;
    va_list arguments;
    va_start(arguments, format);
    int printed = vsnprintf(out->data + out->size, room, format, arguments);
    va_end(arguments);
    out->failed = printed < 0;
    size = (size_t)printed;
    if (size < room) {
      out->size += size;
      return;
    }
    out->data[out->size] = '\0';
  }
}

void buffer_clear(buffer *out) {
  out->size = 0;
  if (out->data) {
    out->data[0] = '\0';
  }
}

void buffer_free(buffer *out) {
  free(out->data);
  *out = (buffer){0};
}
