/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef CORE_BASE_RANDOM_H
#define CORE_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
  uint64_t state;
} rng;

/* A bijection that spreads every bit over the word; also serves as a hash. */
static inline uint64_t scramble(uint64_t x) {
  x += UINT64_C(0x9e3779b97f4a7c15);
  x = (x ^ (x >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  x = (x ^ (x >> 27)) * UINT64_C(0x94d049bb133111eb);
  return x ^ (x >> 31);
}

static inline rng rng_seeded(uint64_t seed, uint64_t stream) {
  return (rng){scramble(scramble(seed) + stream)};
}

static inline uint64_t rng_next(rng *random) {
  random->state += UINT64_C(0x9e3779b97f4a7c15);
  return scramble(random->state);
}

/* 0 to bound - 1. */
static inline uint32_t rng_below(rng *random, uint32_t bound) {
  return (uint32_t)(((rng_next(random) >> 32) * bound) >> 32);
}

/* In [0, 1). */
static inline double rng_unit(rng *random) { return (double)(rng_next(random) >> 11) * 0x1p-53; }

#endif
