/* Disjoint sets over a parent array. The root of a set is its smallest member. */
#ifndef CORE_BASE_UNION_FIND_H
#define CORE_BASE_UNION_FIND_H

#include <stdbool.h>
#include <stdint.h>

static inline void sets_reset(uint32_t *parent, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    parent[i] = i;
  }
}

static inline uint32_t sets_find(uint32_t *parent, uint32_t item) {
  while (parent[item] != item) {
    parent[item] = parent[parent[item]];
    item = parent[item];
  }
  return item;
}

/* False if they were one set already. */
static inline bool sets_join(uint32_t *parent, uint32_t a, uint32_t b) {
  a = sets_find(parent, a);
  b = sets_find(parent, b);
  if (a < b) {
    parent[b] = a;
  } else {
    parent[a] = b;
  }
  return a != b;
}

/* Replaces each parent by its set's number, in order of smallest members. Returns how many. */
static inline uint32_t sets_number(uint32_t *parent, uint32_t count) {
  uint32_t sets = 0;
  for (uint32_t i = 0; i < count; i++) {
    parent[i] = parent[i] == i ? sets++ : parent[parent[i]];
  }
  return sets;
}

#endif
