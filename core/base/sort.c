#include "core/base/sort.h"

#include "core/base/basics.h"

#include <string.h>

#define INSERTION_LIMIT 40
#define DIGIT_BITS 8
#define DIGITS (1U << DIGIT_BITS)

static void insertion_sort(keyed *entries, size_t count) {
  for (size_t i = 1; i < count; i++) {
    keyed next = entries[i];
    size_t at = i;
    for (; at > 0 && entries[at - 1].key > next.key; at--) {
      entries[at] = entries[at - 1];
    }
    entries[at] = next;
  }
}

static size_t digit_of(int64_t key, int64_t least, unsigned shift) {
  return (((uint64_t)key - (uint64_t)least) >> shift) & (DIGITS - 1);
}

void sort_keyed(keyed *entries, keyed *spare, size_t count) {
  if (count <= INSERTION_LIMIT) {
    insertion_sort(entries, count);
    return;
  }
  int64_t least = INT64_MAX;
  int64_t most = INT64_MIN;
  for (size_t i = 0; i < count; i++) {
    least = MIN(least, entries[i].key);
    most = MAX(most, entries[i].key);
  }
  uint64_t range = (uint64_t)most - (uint64_t)least;
  keyed *from = entries;
  for (unsigned shift = 0; shift < 64 && range >> shift != 0; shift += DIGIT_BITS) {
    size_t start[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
      start[digit_of(from[i].key, least, shift) + 1]++;
    }
    for (size_t digit = 0; digit < DIGITS; digit++) {
      start[digit + 1] += start[digit];
    }
    for (size_t i = 0; i < count; i++) {
      spare[start[digit_of(from[i].key, least, shift)]++] = from[i];
    }
    SWAP(keyed *, from, spare);
  }
  if (from != entries) {
    memcpy(entries, from, count * sizeof *entries);
  }
}
