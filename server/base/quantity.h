/* Numbers with units, as in "512M" or "30d". */
#ifndef SERVER_BASE_QUANTITY_H
#define SERVER_BASE_QUANTITY_H

#include "api/base/span.h"

#include <stdint.h>

typedef struct {
  const char *suffix; /* in any letter case; NULL ends a table */
  double factor;
} quantity_unit;

extern const quantity_unit count_units[], byte_units[];
/* To milliseconds, from seconds if there is no suffix. */
extern const quantity_unit duration_units[];

/* Reads a decimal without a sign, and rounds it up. What is beyond 2^62 becomes that. */
bool quantity_read(span text, const quantity_unit *units, int64_t *value);

#endif
