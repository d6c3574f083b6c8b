#include "api/formats/builder/reader.h"

/* A positive packed_length holds, from its highest bits down:
 * - its magnitude, as in decimal_magnitude, less LEAST_MAGNITUDE;
 * - in 50 bits, its first KEPT_DIGITS digits, padded with zeros on the right;
 * - in the lowest bit, whether further digits were cut off.
 * The first digit is never 0, so a longer length is a larger integer, and all are above
 * LENGTH_ZERO. */
#define KEPT_DIGITS 15
#define SCALE_DIGITS 9     /* that the longest edge may have as an integer */
#define MAGNITUDE_SHIFT 51 /* above the digits and the bit that says more were cut off */
#define LEAST_MAGNITUDE (-390)
#define GREATEST_MAGNITUDE 16 /* that of 1e15 */
#define CLOSE_WITHIN_ONE_IN 100000

static const int64_t powers_of_ten[KEPT_DIGITS + 1] = {1,
                                                       10,
                                                       100,
                                                       1000,
                                                       10000,
                                                       100000,
                                                       1000000,
                                                       10000000,
                                                       100000000,
                                                       1000000000,
                                                       10000000000,
                                                       100000000000,
                                                       1000000000000,
                                                       10000000000000,
                                                       100000000000000,
                                                       1000000000000000};

#define DIGITS_OF_ONE powers_of_ten[KEPT_DIGITS - 1] /* and of any other power of ten */

static packed_length pack(int magnitude, int64_t digits, bool inexact) {
  return (int64_t)(magnitude - LEAST_MAGNITUDE) << MAGNITUDE_SHIFT | digits << 1 | inexact;
}

static int magnitude_of(packed_length length) {
  return (int)(length >> MAGNITUDE_SHIFT) + LEAST_MAGNITUDE;
}

static int64_t digits_of(packed_length length) {
  return (length & ((INT64_C(1) << MAGNITUDE_SHIFT) - 1)) >> 1;
}

packed_length length_one(void) { return pack(1, DIGITS_OF_ONE, false); }

static packed_length pack_positive(decimal number) {
  int magnitude = decimal_magnitude(number), count = magnitude - number.exponent;
  if (magnitude < LEAST_MAGNITUDE) {
    return pack(LEAST_MAGNITUDE, DIGITS_OF_ONE, true);
  }
  if (magnitude > GREATEST_MAGNITUDE) {
    return LENGTH_INFINITE;
  }
  if (count > KEPT_DIGITS) {
    uint64_t divisor = (uint64_t)powers_of_ten[count - KEPT_DIGITS];
    return pack(magnitude, (int64_t)(number.digits / divisor), true);
  }
  return pack(magnitude, (int64_t)number.digits * powers_of_ten[KEPT_DIGITS - count],
              number.inexact);
}

bool lengths_are_close(packed_length a, packed_length b) {
  packed_length low = a < b ? a : b, high = a < b ? b : a;
  int gap = magnitude_of(high) - magnitude_of(low);
  return a == b || (low != LENGTH_ZERO && gap <= 1 &&
                    digits_of(high) * powers_of_ten[gap] - digits_of(low) <=
                        digits_of(low) / CLOSE_WITHIN_ONE_IN);
}

bool length_of_number(reader *in, decimal number, span written, const char *place,
                      packed_length *length) {
  bool invert = in->options->invert;
  if (number.negative) {
    return reader_fail(in, place, PROBLEM_NEGATIVE_LENGTH,
                       "The length %s is negative. Correct it, or use %sweights=ignore to count "
                       "every edge as 1.",
                       QUOTE(written), in->option_prefix);
  }
  if (number.digits == 0) {
    *length = invert ? LENGTH_INFINITE : LENGTH_ZERO;
    return true;
  }
  *length = pack_positive(invert ? decimal_invert(number) : number);
  return *length <= pack(GREATEST_MAGNITUDE, DIGITS_OF_ONE, false) ||
         reader_fail(in, place, PROBLEM_INVALID_LENGTH,
                     "The length %s%s is above the limit of 1e15. Use a larger unit, or leave out "
                     "an edge that stands for no connection.",
                     invert ? "1 / " : "", QUOTE(written));
}

bool length_is_no_number(reader *in, span written, const char *place) {
  return reader_fail(in, place, PROBLEM_INVALID_LENGTH,
                     "The length %s is not a number such as 12 or 0.5. Correct it, or use "
                     "%sweights=ignore to count every edge as 1.",
                     QUOTE(written), in->option_prefix);
}

bool length_parse(reader *in, span text, const char *place, packed_length *length) {
  text = span_trim(text);
  *length = LENGTH_NONE;
  if (text.size == 0 || lengths_ignored(in)) {
    return true;
  }
  decimal number;
  return decimal_parse(text, &number) ? length_of_number(in, number, text, place, length)
                                      : length_is_no_number(in, text, place);
}

/* How many of a length's digits lie below the unit 10^exponent. */
static int digits_below(packed_length length, int exponent) {
  return exponent - (magnitude_of(length) - KEPT_DIGITS);
}

static bool is_whole(packed_length length, int exponent) {
  int below = digits_below(length, exponent);
  return length == LENGTH_ZERO || (!(length & 1) && below < KEPT_DIGITS &&
                                   (below <= 0 || digits_of(length) % powers_of_ten[below] == 0));
}

/* To the nearest unit, but never to zero. */
static int64_t in_units(packed_length length, int exponent) {
  int below = digits_below(length, exponent);
  if (length == LENGTH_ZERO || below >= KEPT_DIGITS) {
    return length != LENGTH_ZERO;
  }
  return (digits_of(length) + powers_of_ten[below] / 2) / powers_of_ten[below];
}

/* Takes back the places that rounding has left empty, as in 0.30000000000000004. */
static void drop_common_zeros(named_graph *graph) {
  int zeros = -graph->exponent < SCALE_DIGITS ? -graph->exponent : SCALE_DIGITS;
  for (size_t i = 0; i < graph->edge_count && zeros > 0; i++) {
    while (graph->edges[i].length % powers_of_ten[zeros] != 0) {
      zeros--;
    }
  }
  for (size_t i = 0; i < graph->edge_count && zeros > 0; i++) {
    graph->edges[i].length /= powers_of_ten[zeros];
  }
  if (zeros > 0) {
    graph->exponent += zeros;
  }
}

static void warn_of_rounding(reader *in, size_t count, size_t raised, int exponent) {
  char unit[DECIMAL_TEXT_SIZE];
  decimal_print(1, exponent, unit);
  reader_warn(in, WARNING_ROUNDED,
              "The lengths need more than nine digits on one scale, so %zu of them %s rounded to a "
              "multiple of %s%s. The result is exact for the rounded lengths.",
              count, count == 1 ? "was" : "were", unit,
              raised ? ", and those below it were raised to it" : "");
}

bool lengths_scale(reader *in, bool *rounded) {
  named_graph *graph = &in->graph;
  packed_length longest = LENGTH_ZERO;
  for (size_t i = 0; i < graph->edge_count; i++) {
    longest = graph->edges[i].length > longest ? graph->edges[i].length : longest;
    graph->weighted |= graph->edges[i].length != length_one();
  }
  /* 10^finest is the smallest unit in which the longest edge has only SCALE_DIGITS digits. A power
   * of ten may have a tenth digit: that is LOWDIST_MAX_LENGTH itself. */
  int finest = magnitude_of(longest) - SCALE_DIGITS - (digits_of(longest) == DIGITS_OF_ONE);
  if (longest != LENGTH_ZERO && finest < LEAST_MAGNITUDE) {
    return reader_fail(in, NULL, PROBLEM_INVALID_LENGTH,
                       "All lengths are below 1e-380. Use a smaller unit.");
  }
  /* The unit starts at 1, or higher if it must, and shrinks until every length is a whole multiple
   * of it. Lengths that are not whole even in the finest unit are rounded. */
  int exponent = finest > 0 ? finest : 0;
  for (size_t i = 0; graph->weighted && i < graph->edge_count; i++) {
    while (exponent > finest && !is_whole(graph->edges[i].length, exponent)) {
      exponent--;
    }
  }
  size_t changed = 0, raised = 0;
  for (size_t i = 0; i < graph->edge_count; i++) {
    packed_length length = graph->edges[i].length;
    if (exponent == finest && !is_whole(length, exponent)) {
      changed++;
      raised += digits_below(length, exponent) >= KEPT_DIGITS;
    }
    graph->edges[i].length = graph->weighted ? in_units(length, exponent) : 1;
  }
  graph->exponent = exponent;
  *rounded = changed > 0;
  if (*rounded) {
    warn_of_rounding(in, changed, raised, exponent);
    drop_common_zeros(graph);
  }
  return true;
}
