/* Small definitions that all of the core uses. */
#ifndef CORE_BASE_BASICS_H
#define CORE_BASE_BASICS_H

#include <stdint.h>

#define NO_VERTEX UINT32_MAX

/* Above every distance and position, and small enough that a sum of three does not overflow. */
#define UNREACHABLE (INT64_C(1) << 61)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define SWAP(type, a, b)                                                                           \
  do {                                                                                             \
    type swapped = (a);                                                                            \
    (a) = (b);                                                                                     \
    (b) = swapped;                                                                                 \
  } while (0)

#endif
