#include "api/job/blob.h"

#include <stdlib.h>

#define MORE_FOLLOWS 0x80

/* Raise one when a blob's layout or meaning changes, and keep reading the older ones. */
static uint64_t version_of(blob_kind kind) { return kind == BLOB_RESULT ? 2 : 1; }

void wire_begin(buffer *out, blob_kind kind) {
  buffer_add_char(out, (char)kind);
  wire_add_number(out, version_of(kind));
}

void wire_add_number(buffer *out, uint64_t number) {
  unsigned char bytes[10];
  size_t size = 0;
  for (; number >= MORE_FOLLOWS; number >>= 7) {
    bytes[size++] = (unsigned char)(number | MORE_FOLLOWS);
  }
  bytes[size++] = (unsigned char)number;
  buffer_add(out, bytes, size);
}

void wire_add_signed(buffer *out, int64_t number) {
  uint64_t doubled = (uint64_t)number << 1;
  wire_add_number(out, number < 0 ? ~doubled : doubled);
}

void wire_add_double(buffer *out, double number) {
  uint64_t bits = 0;
  memcpy(&bits, &number, sizeof bits);
  wire_add_number(out, bits);
}

static void add_wide(buffer *out, lowdist_wide number) {
  wire_add_number(out, (uint64_t)number);
  wire_add_number(out, (uint64_t)(number >> 64));
}

void wire_add_ratio(buffer *out, lowdist_ratio ratio) {
  add_wide(out, ratio.num);
  add_wide(out, ratio.den);
}

void wire_add_text(buffer *out, span text) {
  wire_add_number(out, text.size);
  buffer_add(out, text.start, text.size);
}

wire_reader wire_open(span blob, blob_kind kind) {
  wire_reader in = {.rest = blob};
  wire_require(&in, wire_number(&in) == kind);
  in.version = wire_number(&in);
  if (in.version > version_of(kind)) {
    in.state = WIRE_TOO_NEW;
  }
  return in;
}

bool wire_require(wire_reader *in, bool holds) {
  if (!holds && in->state == WIRE_OK) {
    in->state = WIRE_DAMAGED;
  }
  return in->state == WIRE_OK;
}

uint64_t wire_number(wire_reader *in) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && in->state == WIRE_OK && in->rest.size > 0; shift += 7) {
    unsigned char byte = (unsigned char)in->rest.start[0];
    in->rest = span_after(in->rest, 1);
    number |= (uint64_t)(byte & (MORE_FOLLOWS - 1)) << shift;
    if (byte < MORE_FOLLOWS) {
      return number;
    }
  }
  wire_require(in, false);
  return 0;
}

uint64_t wire_number_below(wire_reader *in, uint64_t end) {
  uint64_t number = wire_number(in);
  return wire_require(in, number < end) ? number : 0;
}

int64_t wire_signed(wire_reader *in) {
  uint64_t folded = wire_number(in);
  int64_t half = (int64_t)(folded >> 1);
  return folded & 1 ? ~half : half;
}

double wire_double(wire_reader *in) {
  uint64_t bits = wire_number(in);
  double number = 0;
  memcpy(&number, &bits, sizeof number);
  return number;
}

static lowdist_wide read_wide(wire_reader *in) {
  uint64_t low = wire_number(in);
  return (lowdist_wide)wire_number_below(in, UINT64_C(1) << 63) << 64 | low;
}

lowdist_ratio wire_ratio(wire_reader *in) {
  lowdist_wide num = read_wide(in);
  return (lowdist_ratio){num, read_wide(in)};
}

span wire_text(wire_reader *in) {
  uint64_t size = wire_number(in);
  if (!wire_require(in, size <= in->rest.size)) {
    return span_of("");
  }
  span text = {in->rest.start, size};
  in->rest = span_after(in->rest, size);
  return text;
}

void *wire_allocate(wire_reader *in, size_t count, size_t item_size) {
  /* Each item takes a byte or more, so a damaged count cannot ask for much memory. */
  if (!wire_require(in, count <= in->rest.size)) {
    return NULL;
  }
  void *items = calloc(count + 1, item_size);
  if (!items) {
    in->state = WIRE_NO_MEMORY;
  }
  return items;
}

bool wire_close(wire_reader *in, problem *error) {
  if (wire_require(in, in->rest.size == 0)) {
    return true;
  }
  if (in->state == WIRE_NO_MEMORY) {
    return problem_no_memory(error);
  }
  return problem_set(error, PROBLEM_INTERNAL_ERROR, "%s",
                     in->state == WIRE_TOO_NEW
                         ? "A newer version of lowdist stored this job. Upgrade this process."
                         : "The stored job is damaged. Submit it again.");
}
