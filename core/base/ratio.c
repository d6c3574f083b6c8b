/* Exact arithmetic on the public fractions. */
#include "core/lowdist.h"

#include <assert.h>

static lowdist_wide common_divisor(lowdist_wide a, lowdist_wide b) {
  while (b != 0) {
    lowdist_wide rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

lowdist_ratio lowdist_ratio_of(lowdist_wide num, lowdist_wide den) {
  assert(num >= 0 && den > 0);
  lowdist_wide divisor = common_divisor(num, den);
  return (lowdist_ratio){num / divisor, den / divisor};
}

int lowdist_ratio_compare(lowdist_ratio a, lowdist_ratio b) {
  if (a.den == 0 || b.den == 0) {
    return (a.den == 0) - (b.den == 0);
  }
  /* Cross products where they fit; otherwise compare continued fractions term by term. */
  for (;;) {
    lowdist_wide left = 0;
    lowdist_wide right = 0;
    if (!__builtin_mul_overflow(a.num, b.den, &left) &&
        !__builtin_mul_overflow(b.num, a.den, &right)) {
      return (left > right) - (left < right);
    }
    left = a.num / a.den;
    right = b.num / b.den;
    if (left != right) {
      return left > right ? 1 : -1;
    }
    lowdist_ratio inverse_a = {a.den, a.num % a.den};
    lowdist_ratio inverse_b = {b.den, b.num % b.den};
    if (inverse_a.den == 0 || inverse_b.den == 0) {
      return (inverse_a.den != 0) - (inverse_b.den != 0);
    }
    a = inverse_b;
    b = inverse_a;
  }
}

bool lowdist_ratio_multiply(lowdist_ratio a, lowdist_ratio b, lowdist_ratio *product) {
  lowdist_ratio first = lowdist_ratio_of(a.num, b.den);
  lowdist_ratio second = lowdist_ratio_of(b.num, a.den);
  lowdist_wide num = 0;
  lowdist_wide den = 0;
  if (__builtin_mul_overflow(first.num, second.num, &num) ||
      __builtin_mul_overflow(first.den, second.den, &den)) {
    return false;
  }
  *product = lowdist_ratio_of(num, den);
  return true;
}

double lowdist_ratio_value(lowdist_ratio ratio) { return (double)ratio.num / (double)ratio.den; }

static char *write_digits(char *out, lowdist_wide value) {
  char reversed[LOWDIST_RATIO_TEXT_SIZE / 2];
  size_t count = 0;
  do {
    reversed[count++] = (char)('0' + value % 10);
    value /= 10;
  } while (value > 0);
  while (count > 0) {
    *out++ = reversed[--count];
  }
  return out;
}

void lowdist_ratio_text(lowdist_ratio ratio, char text[LOWDIST_RATIO_TEXT_SIZE]) {
  char *end = write_digits(text, ratio.num);
  if (ratio.den != 1) {
    *end++ = '/';
    end = write_digits(end, ratio.den);
  }
  *end = '\0';
}
