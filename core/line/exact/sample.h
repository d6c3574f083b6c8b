/* Up to 128 vertices with all their distances. A subset never needs more distortion than the whole,
 * so whatever is refuted for a sample is refuted for the graph. */
#ifndef CORE_LINE_EXACT_SAMPLE_H
#define CORE_LINE_EXACT_SAMPLE_H

#include "core/base/distance_oracle.h"

#define SAMPLE_MAX 128
/* Above any offset in a layout of a sample. */
#define SAMPLE_FAR (INT64_C(1) << 52)

/* A set of a sample's members. */
__extension__ typedef unsigned __int128 bits;

static inline bits bit(unsigned member) { return (bits)1 << member; }
static inline bits first_bits(unsigned count) {
  return count < SAMPLE_MAX ? bit(count) - 1 : ~(bits)0;
}

static inline bool has_bit(bits set, unsigned member) {
  return ((member < 64 ? (uint64_t)set : (uint64_t)(set >> 64)) >> (member % 64) & 1) != 0;
}

static inline unsigned lowest_bit(bits set) {
  return (uint64_t)set != 0 ? (unsigned)__builtin_ctzll((uint64_t)set)
                            : 64 + (unsigned)__builtin_ctzll((uint64_t)(set >> 64));
}

#define FOR_BITS(name, set)                                                                        \
  for (bits name##_left = (set); name##_left != 0;)                                                \
    for (unsigned(name) = lowest_bit(name##_left), name##_once = 1; name##_once;                   \
         name##_once = 0, name##_left &= name##_left - 1)

typedef struct {
  unsigned n, stride;            /* `stride` is the length of a row, padded to whole vectors */
  uint32_t vertices[SAMPLE_MAX]; /* by member: its vertex in the graph */
  int64_t diameter;
  int64_t *distance; /* row n is all zeros: the start, from which any vertex may come first */
} sample;

static inline const int64_t *sample_row(const sample *s, unsigned member) {
  return s->distance + (size_t)member * s->stride;
}

/* The vertices must be connected. False without memory, if they lie too far apart to be held, or if
 * the solve has ended. */
bool sample_init(sample *s, arena *memory, distance_oracle *oracle, const uint32_t *vertices,
                 unsigned count);

/* The given members of another sample. */
bool sample_select(sample *s, arena *memory, const sample *whole, bits members);

/* Lists the graph's vertices for some members, and returns how many. */
unsigned sample_name(const sample *s, bits members, uint32_t *vertices);

/* Lists the members, those with the most others close by first. */
void sample_rank_by_crowding(const sample *s, uint8_t *ranked);

#endif
