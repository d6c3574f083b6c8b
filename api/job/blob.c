#include "api/job/blob.h"

#include <stdlib.h>

#define MORE_FOLLOWS 0x80

void blob_begin(buffer *out, blob_form form) {
  buffer_add_char(out, form.letter);
  blob_add_number(out, form.version);
}

void blob_add_number(buffer *out, uint64_t number) {
  unsigned char bytes[10];
  size_t size = 0;
  for (; number >= MORE_FOLLOWS; number >>= 7) {
    bytes[size++] = (unsigned char)(number | MORE_FOLLOWS);
  }
  bytes[size++] = (unsigned char)number;
  buffer_add(out, bytes, size);
}

void blob_add_signed(buffer *out, int64_t number) {
  uint64_t doubled = (uint64_t)number << 1;
  blob_add_number(out, number < 0 ? ~doubled : doubled);
}

void blob_add_double(buffer *out, double number) {
  uint64_t bits = 0;
  memcpy(&bits, &number, sizeof bits);
  blob_add_number(out, bits);
}

static void add_wide(buffer *out, lowdist_wide number) {
  blob_add_number(out, (uint64_t)number);
  blob_add_number(out, (uint64_t)(number >> 64));
}

void blob_add_ratio(buffer *out, lowdist_ratio ratio) {
  add_wide(out, ratio.num);
  add_wide(out, ratio.den);
}

void blob_add_text(buffer *out, span text) {
  blob_add_number(out, text.size);
  buffer_add(out, text.start, text.size);
}

blob_reader blob_open(span blob, blob_form form) {
  blob_reader in = {.rest = blob};
  blob_require(&in, blob_number(&in) == (uint64_t)form.letter);
  in.version = blob_number(&in);
  if (in.version > form.version) {
    in.state = BLOB_TOO_NEW;
  }
  return in;
}

bool blob_require(blob_reader *in, bool holds) {
  if (!holds && in->state == BLOB_OK) {
    in->state = BLOB_DAMAGED;
  }
  return in->state == BLOB_OK;
}

uint64_t blob_number(blob_reader *in) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && in->state == BLOB_OK && in->rest.size > 0; shift += 7) {
    unsigned char byte = (unsigned char)in->rest.start[0];
    in->rest = span_after(in->rest, 1);
    number |= (uint64_t)(byte & (MORE_FOLLOWS - 1)) << shift;
    if (byte < MORE_FOLLOWS) {
      return number;
    }
  }
  blob_require(in, false);
  return 0;
}

uint64_t blob_number_below(blob_reader *in, uint64_t end) {
  uint64_t number = blob_number(in);
  return blob_require(in, number < end) ? number : 0;
}

int64_t blob_signed(blob_reader *in) {
  uint64_t folded = blob_number(in);
  int64_t half = (int64_t)(folded >> 1);
  return folded & 1 ? ~half : half;
}

double blob_double(blob_reader *in) {
  uint64_t bits = blob_number(in);
  double number = 0;
  memcpy(&number, &bits, sizeof number);
  return number;
}

static lowdist_wide read_wide(blob_reader *in) {
  uint64_t low = blob_number(in);
  return (lowdist_wide)blob_number_below(in, UINT64_C(1) << 63) << 64 | low;
}

lowdist_ratio blob_ratio(blob_reader *in) {
  lowdist_wide num = read_wide(in);
  return (lowdist_ratio){num, read_wide(in)};
}

span blob_text(blob_reader *in) {
  uint64_t size = blob_number(in);
  if (!blob_require(in, size <= in->rest.size)) {
    return span_of("");
  }
  span text = {in->rest.start, size};
  in->rest = span_after(in->rest, size);
  return text;
}

void *blob_allocate(blob_reader *in, size_t count, size_t item_size) {
  /* Each item takes a byte or more, so a damaged count cannot ask for much memory. */
  if (!blob_require(in, count <= in->rest.size)) {
    return NULL;
  }
  void *items = calloc(count + 1, item_size);
  if (!items) {
    in->state = BLOB_NO_MEMORY;
  }
  return items;
}

bool blob_close(blob_reader *in, problem *error) {
  if (blob_require(in, in->rest.size == 0)) {
    return true;
  }
  if (in->state == BLOB_NO_MEMORY) {
    return problem_no_memory(error);
  }
  return problem_set(error, PROBLEM_INTERNAL_ERROR, "%s",
                     in->state == BLOB_TOO_NEW
                         ? "A newer version of lowdist stored this job. Upgrade this process."
                         : "The stored job is damaged. Submit it again.");
}
