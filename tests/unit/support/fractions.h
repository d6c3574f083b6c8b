/* The oracles' own comparison of fractions. */
#ifndef TESTS_FRACTIONS_H
#define TESTS_FRACTIONS_H

#include "core/lowdist.h"

__extension__ typedef unsigned __int128 half_product;

/* The upper half of a * b, by long multiplication in words of 64 bits. */
static inline half_product upper_product(half_product a, half_product b) {
  half_product low = (half_product)(uint64_t)a * (uint64_t)b;
  half_product first = (a >> 64) * (uint64_t)b + (low >> 64);
  half_product second = (b >> 64) * (uint64_t)a + (uint64_t)first;
  return (a >> 64) * (b >> 64) + (first >> 64) + (second >> 64);
}

/* By whole cross products. A positive number over 0 is above all others. */
static inline bool fraction_less(lowdist_ratio a, lowdist_ratio b) {
  if ((a.num | a.den | b.num | b.den) >> 63 == 0) {
    return (lowdist_wide)(int64_t)a.num * (int64_t)b.den <
           (lowdist_wide)(int64_t)b.num * (int64_t)a.den;
  }
  half_product left = upper_product((half_product)a.num, (half_product)b.den);
  half_product right = upper_product((half_product)b.num, (half_product)a.den);
  return left != right ? left < right
                       : (half_product)a.num * (half_product)b.den <
                             (half_product)b.num * (half_product)a.den;
}

#endif
