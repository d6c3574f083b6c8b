/* Vector instructions, chosen at run time so that the binary stays portable. */
#ifndef CORE_BASE_VECTOR_H
#define CORE_BASE_VECTOR_H

#include "core/base/basics.h"

/* Compiles a function once for each instruction set. The dispatcher runs before ThreadSanitizer
 * has started, which it does not survive, and needs glibc. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

/* For helpers of such a function, which must be compiled with it. */
#define INLINED static inline __attribute__((always_inline))

/* The width is the same on every machine, so that sums are rounded alike. */
#define LANES 8

typedef int32_t ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef float floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

/* Macros, because a vector may not be passed by value between instruction sets. */
#define VECTOR_PICK(mask, yes, no) (((mask) & (yes)) | (~(mask) & (no)))
#define VECTOR_EACH(operation, a, b)                                                               \
  __extension__({                                                                                  \
    __typeof__(a) operation##_left = (a);                                                          \
    __typeof__(a) operation##_right = (b);                                                         \
    for (int lane = 0; lane < LANES; lane++) {                                                     \
      operation##_left[lane] = operation(operation##_left[lane], operation##_right[lane]);         \
    }                                                                                              \
    operation##_left;                                                                              \
  })
#define VECTOR_MIN(a, b) VECTOR_EACH(MIN, a, b)
#define VECTOR_MAX(a, b) VECTOR_EACH(MAX, a, b)

INLINED int32_t vector_least(const ints *values) {
  ints v = *values;
  v = VECTOR_MIN(v, __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3));
  v = VECTOR_MIN(v, __builtin_shufflevector(v, v, 2, 3, 0, 1, 6, 7, 4, 5));
  v = VECTOR_MIN(v, __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6));
  return v[0];
}

static inline uint32_t whole_vectors(uint32_t count) { return (count + LANES - 1) / LANES * LANES; }

#endif
