/* The bytes of stored blobs, the same on every machine: numbers are LEB128, and a blob opens with a
 * letter for its kind and a version. */
#ifndef API_JOB_BLOB_H
#define API_JOB_BLOB_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "core/lowdist.h"

typedef enum {
  BLOB_TASK = 'T',
  BLOB_SUMMARY = 'S',
  BLOB_RESULT = 'R',
  BLOB_DIGEST = 'D',
} blob_kind;

void wire_begin(buffer *out, blob_kind kind);
void wire_add_number(buffer *out, uint64_t number);
void wire_add_signed(buffer *out, int64_t number);
void wire_add_double(buffer *out, double number);
void wire_add_ratio(buffer *out, lowdist_ratio ratio);
void wire_add_text(buffer *out, span text);

/* After a fault every read gives zero, so read freely and ask wire_close at the end. */
typedef struct {
  span rest;
  uint64_t version;
  enum { WIRE_OK, WIRE_DAMAGED, WIRE_TOO_NEW, WIRE_NO_MEMORY } state;
} wire_reader;

wire_reader wire_open(span blob, blob_kind kind);
/* Marks the blob as damaged unless `holds`. Returns whether all is still well. */
bool wire_require(wire_reader *in, bool holds);
uint64_t wire_number(wire_reader *in);
uint64_t wire_number_below(wire_reader *in, uint64_t end);
int64_t wire_signed(wire_reader *in);
double wire_double(wire_reader *in);
lowdist_ratio wire_ratio(wire_reader *in);
span wire_text(wire_reader *in);
/* Zeroed room from malloc for items that are about to be read, or NULL after a fault. */
void *wire_allocate(wire_reader *in, size_t count, size_t item_size);
/* False, with the cause, after a fault or if bytes are left. */
bool wire_close(wire_reader *in, problem *error);

#endif
