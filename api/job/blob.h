/* The bytes of stored blobs, the same on every machine: numbers are LEB128, and a blob opens with a
 * letter for its form and a version. */
#ifndef API_JOB_BLOB_H
#define API_JOB_BLOB_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "core/lowdist.h"

/* A stored form. The file that writes and reads it defines this, raises the version when the layout
 * or the meaning changes, and keeps reading the older ones. */
typedef struct {
  char letter;
  unsigned version; /* the one that is written, and the newest that can be read */
} blob_form;

void blob_begin(buffer *out, blob_form form);
void blob_add_number(buffer *out, uint64_t number);
void blob_add_signed(buffer *out, int64_t number);
void blob_add_double(buffer *out, double number);
void blob_add_ratio(buffer *out, lowdist_ratio ratio);
void blob_add_text(buffer *out, span text);

/* After a fault every read gives zero, so read freely and ask blob_close at the end. */
typedef struct {
  span rest;
  uint64_t version; /* of this blob */
  enum { BLOB_OK, BLOB_DAMAGED, BLOB_TOO_NEW, BLOB_NO_MEMORY } state;
} blob_reader;

blob_reader blob_open(span blob, blob_form form);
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
