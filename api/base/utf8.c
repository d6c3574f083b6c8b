#include "api/base/utf8.h"

#define REPLACEMENT_CHARACTER 0xFFFD

static size_t encoded_size(uint32_t character) {
  if (character < 0x80) {
    return 1;
  }
  if (character < 0x800) {
    return 2;
  }
  return character < 0x10000 ? 3 : 4;
}

static size_t announced_size(unsigned char first_byte) {
  if (first_byte >= 0xF0) {
    return 4;
  }
  return first_byte >= 0xE0 ? 3 : 2;
}

size_t utf8_character_size(span text) {
  const unsigned char *bytes = (const unsigned char *)text.start;
  if (text.size == 0 || bytes[0] < 0x80) {
    return text.size > 0;
  }
  size_t size = announced_size(bytes[0]);
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > text.size) {
    return 0;
  }
  /* The first byte starts with `size` ones and a zero, and each later one with the bits 10. */
  uint32_t character = bytes[0] & (0x7FU >> size);
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xC0) != 0x80) {
      return 0;
    }
    character = character << 6 | (bytes[i] & 0x3FU);
  }
  /* A character written with more bytes than it needs is not valid. */
  return is_scalar_value(character) && encoded_size(character) == size ? size : 0;
}

size_t utf8_valid_size(span text) {
  size_t done = 0;
  for (;;) {
    /* Passes over ASCII eight bytes at a time: none of them has its top bit set. */
    for (uint64_t eight = 0; text.size - done >= sizeof eight; done += sizeof eight) {
      memcpy(&eight, text.start + done, sizeof eight);
      if (eight & UINT64_C(0x8080808080808080)) {
        break;
      }
    }
    size_t size = done < text.size ? utf8_character_size(span_after(text, done)) : 0;
    if (size == 0) {
      return done;
    }
    done += size;
  }
}

void utf8_add(buffer *out, uint32_t character) {
  static const unsigned char first_bits[] = {0, 0, 0xC0, 0xE0, 0xF0};
  if (!is_scalar_value(character)) {
    character = REPLACEMENT_CHARACTER;
  }
  size_t size = encoded_size(character);
  unsigned char bytes[4];
  for (size_t i = size - 1; i > 0; i--) {
    bytes[i] = (unsigned char)(0x80 | (character & 0x3F));
    character >>= 6;
  }
  bytes[0] = (unsigned char)(first_bits[size] | character);
  buffer_add(out, bytes, size);
}
