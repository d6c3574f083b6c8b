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

void blob_begin(buffer *out, blob_kind kind);
void blob_add_number(buffer *out, uint64_t number);
void blob_add_signed(buffer *out, int64_t number);
void blob_add_double(buffer *out, double number);
void blob_add_ratio(buffer *out, lowdist_ratio ratio);
void blob_add_text(buffer *out, span text);

/* After a fault every read gives zero, so read freely and ask blob_close at the end. */
typedef struct {
  span rest;
  uint64_t version;
  enum { BLOB_OK, BLOB_DAMAGED, BLOB_TOO_NEW, BLOB_NO_MEMORY } state;
} blob_reader;

blob_reader blob_open(span blob, blob_kind kind);
/* Marks the blob as damaged unless `holds`. Returns whether all is still well. */
bool blob_require(blob_reader *in, bool holds);
uint64_t blob_number(blob_reader *in);
uint64_t blob_number_below(blob_reader *in, uint64_t end);
int64_t blob_signed(blob_reader *in);
double blob_double(blob_reader *in);
lowdist_ratio blob_ratio(blob_reader *in);
span blob_text(blob_reader *in);
/* Zeroed room from malloc for items that are about to be read, or NULL after a fault. */
void *blob_allocate(blob_reader *in, size_t count, size_t item_size);
/* False, with the cause, after a fault or if bytes are left. */
bool blob_close(blob_reader *in, problem *error);

#endif
