/* The nodes that each point may still take, and the rules that narrow them. A rule removes only
 * nodes that no embedding in the window uses, given the points placed so far. */
#ifndef CORE_HOST_SEARCH_DOMAINS_H
#define CORE_HOST_SEARCH_DOMAINS_H

#include "core/host/instance.h"

/* The ring around a node for a distance is the nodes whose host distance from it the window allows
 * for that distance. The rings around one node are kept for this many different distances. */
#define RING_SLOTS 64

typedef struct {
  uint32_t point, word;
  uint64_t bits;
} removal;

typedef struct {
  const host_instance *instance;
  arena *memory;
  meter *meter;
  row_reader graph_rows, host_rows;
  host_window window;
  uint32_t words; /* of one set of nodes */

  uint64_t *sets; /* the domain of each point, a bitset of nodes */
  uint32_t *sizes;
  uint32_t *place;  /* NO_VERTEX while open */
  uint32_t *points; /* the open ones first, then the placed ones, latest first */
  uint32_t open_count;
  uint32_t *weight; /* 1 plus its degree plus the failures that a point took part in */
  bool *involved;   /* whether a point has narrowed another's domain, or failed */
  removal *trail;   /* what has left the domains, in order, for undoing */
  size_t trail_count, trail_capacity;

  uint32_t *queue, queue_start, queue_count; /* points whose neighbours need a look */
  bool *queued;
  uint32_t *watched_length;  /* longer edges of a point are not followed */
  uint64_t *neighbour_rings; /* with equal lengths, for each node where a neighbour may lie */
  bool *neighbour_ring_known;
  uint64_t *rings, *scratch;
  uint32_t *sorted, *tally; /* for a counting sort of the open points by size of domain */
} domains;

static inline uint64_t *domain_of(const domains *d, uint32_t point) {
  return d->sets + (size_t)point * d->words;
}

static inline uint32_t set_next(const uint64_t *set, uint32_t words, uint32_t from) {
  for (uint32_t i = from / WORD_BITS; i < words; i++, from = 0) {
    uint64_t bits = set[i] & ~(bit_of(from) - 1);
    if (bits != 0) {
      return i * WORD_BITS + (uint32_t)__builtin_ctzll(bits);
    }
  }
  return NO_VERTEX;
}

#define FOR_NODES(node, d, point)                                                                  \
  for (uint32_t(node) = set_next(domain_of(d, point), (d)->words, 0); (node) != NO_VERTEX;         \
       (node) = set_next(domain_of(d, point), (d)->words, (node) + 1))

bool domains_init(domains *d, host_instance *instance, arena *memory);
/* Opens every point, with every node. */
void domains_reset(domains *d);
void domains_set_window(domains *d, host_window window);
/* Takes back the removals since the trail had `count` of them. */
void domains_undo(domains *d, size_t count);

/* For the checking build: whether every placed point is on its node in the witness; and whether
 * every open point may still take its own. */
bool domains_follow_witness(const domains *d);
bool domains_allow_witness(const domains *d);

/* These return false if some point is left without a node, or if memory ran out. */

/* Keeps only the nodes of `set`. */
bool domains_keep(domains *d, uint32_t point, const uint64_t *set);
/* Confines each open point to its ring around a placed one. */
bool domains_forward_check(domains *d, uint32_t placed);
/* Draws the consequences of earlier removals, as far as the budget allows. */
bool domains_propagate(domains *d);

#endif
