/* Checking and writing UTF-8. */
#ifndef API_BASE_UTF8_H
#define API_BASE_UTF8_H

#include "api/base/buffer.h"

#include <stdint.h>

static inline bool is_scalar_value(uint32_t character) {
  return character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
}

static inline bool is_high_surrogate(uint32_t unit) { return unit >= 0xD800 && unit <= 0xDBFF; }
static inline bool is_low_surrogate(uint32_t unit) { return unit >= 0xDC00 && unit <= 0xDFFF; }

/* The character that a high and a low surrogate stand for. */
static inline uint32_t utf16_pair(uint32_t high, uint32_t low) {
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

/* The bytes that the first character takes, or 0 if the text does not start with a valid one. */
size_t utf8_character_size(span text);
/* How many leading bytes are valid UTF-8. */
size_t utf8_valid_size(span text);
/* Appends a character. What is no Unicode scalar value becomes U+FFFD. */
void utf8_add(buffer *out, uint32_t character);

#endif
