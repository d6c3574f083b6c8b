/* Sorting by integer keys. Stable, so that results do not depend on the C library. */
#ifndef CORE_BASE_SORT_H
#define CORE_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  int64_t key;
  uint32_t item;
} keyed;

/* Ascending, in linear time. `spare` has room for `count` entries. */
void sort_keyed(keyed *entries, keyed *spare, size_t count);

#endif
