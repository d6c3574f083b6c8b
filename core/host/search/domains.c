#include "core/host/search/domains.h"

#include "core/base/vector.h"

#include <string.h>

/* A larger domain rarely narrows its neighbours'. */
#define SUPPORT_MAX_NODES 16
/* Above this many nodes the host's rows are not all kept, and following domains costs too much. */
#define SUPPORT_MAX_HOST 3000
/* With lengths each edge needs rings of its own, so only a point's shortest few are followed. */
#define WATCHED_EDGES 6
/* A domain of at most this size may be filtered node by node. */
#define FEW_NODES 8

static bool equal_lengths(const domains *d) {
  return d->instance->graph.shortest == d->instance->graph.longest;
}

/* The length of the vertex's WATCHED_EDGES-th shortest edge, or UINT32_MAX if it has fewer. */
static uint32_t watched_length_of(const graph *g, uint32_t v) {
  uint32_t limit = 0;
  for (int round = 0; round < WATCHED_EDGES; round++) {
    uint32_t next = UINT32_MAX;
    uint32_t count = 0;
    FOR_ARCS(a, g, v) {
      count += a->length <= limit;
      if (a->length > limit) {
        next = MIN(next, a->length);
      }
    }
    if (count < WATCHED_EDGES) {
      limit = next;
    }
  }
  return limit;
}

bool domains_init(domains *d, host_instance *instance, arena *memory) {
  uint32_t n = instance->graph.n;
  size_t ring_count = instance->host.n <= SUPPORT_MAX_HOST ? instance->host.n : 0;
  *d = (domains){.instance = instance, .memory = memory, .words = words_for(instance->host.n)};
  d->sets = ARENA_NEW(memory, uint64_t, (size_t)n * d->words);
  d->sizes = ARENA_NEW(memory, uint32_t, n);
  d->place = ARENA_NEW(memory, uint32_t, n);
  d->points = ARENA_NEW(memory, uint32_t, n);
  d->weight = ARENA_NEW(memory, uint32_t, n);
  d->queue = ARENA_NEW(memory, uint32_t, n);
  d->involved = ARENA_NEW(memory, bool, n);
  d->queued = ARENA_NEW(memory, bool, n);
  d->watched_length = ARENA_NEW(memory, uint32_t, n);
  d->neighbour_rings = ARENA_NEW(memory, uint64_t, ring_count * d->words);
  d->neighbour_ring_known = ARENA_NEW(memory, bool, ring_count);
  d->rings = ARENA_NEW(memory, uint64_t, (size_t)RING_SLOTS * d->words);
  d->scratch = ARENA_NEW(memory, uint64_t, 2 * (size_t)d->words);
  d->sorted = ARENA_NEW(memory, uint32_t, n);
  d->tally = ARENA_NEW(memory, uint32_t, (size_t)n + 2);
  if (memory->failed || !row_reader_init(&d->graph_rows, memory, &instance->graph_rows) ||
      !row_reader_init(&d->host_rows, memory, &instance->host_rows)) {
    return false;
  }
  for (uint32_t v = 0; v < n; v++) {
    d->weight[v] = 1 + graph_degree(&instance->graph, v);
    d->watched_length[v] = watched_length_of(&instance->graph, v);
  }
  return true;
}

static uint32_t dequeue(domains *d) {
  uint32_t point = d->queue[d->queue_start++];
  d->queue_start = d->queue_start < d->instance->graph.n ? d->queue_start : 0;
  d->queue_count--;
  d->queued[point] = false;
  return point;
}

void domains_undo(domains *d, size_t count) {
  assert(count <= d->trail_count);
  while (d->trail_count > count) {
    const removal *r = &d->trail[--d->trail_count];
    assert_costly((domain_of(d, r->point)[r->word] & r->bits) == 0);
    domain_of(d, r->point)[r->word] |= r->bits;
    d->sizes[r->point] += (uint32_t)__builtin_popcountll(r->bits);
  }
  while (d->queue_count > 0) {
    dequeue(d);
  }
}

void domains_reset(domains *d) {
  uint32_t nodes = d->instance->host.n;
  d->trail_count = 0;
  domains_undo(d, 0);
  d->open_count = d->instance->graph.n;
  memset(d->sets, 0xff, (size_t)d->open_count * d->words * sizeof *d->sets);
  for (uint32_t v = 0; v < d->open_count; v++) {
    domain_of(d, v)[d->words - 1] >>= d->words * WORD_BITS - nodes;
    d->sizes[v] = nodes;
    d->place[v] = NO_VERTEX;
    d->points[v] = v;
    d->involved[v] = false;
  }
}

void domains_set_window(domains *d, host_window window) {
  d->window = window;
  if (d->instance->host.n <= SUPPORT_MAX_HOST) {
    memset(d->neighbour_ring_known, 0, d->instance->host.n * sizeof *d->neighbour_ring_known);
  }
}

bool domains_follow_witness(const domains *d) {
  bool follows = true;
  for (uint32_t i = d->instance->graph.n; i-- > d->open_count && follows;) {
    follows = d->place[d->points[i]] == d->instance->witness[d->points[i]];
  }
  return follows;
}

bool domains_allow_witness(const domains *d) {
  bool allows = true;
  for (uint32_t i = 0; i < d->open_count; i++) {
    allows &= set_has(domain_of(d, d->points[i]), d->instance->witness[d->points[i]]);
  }
  return allows;
}

INLINED bool keep(domains *d, uint32_t point, const uint64_t *set) {
  assert_costly(d->place[point] == NO_VERTEX);
  if (!ARENA_RESERVE(d->memory, d->trail, d->trail_capacity, d->trail_count + d->words)) {
    return false;
  }
  uint64_t *own = domain_of(d, point);
  uint32_t removed = 0;
  for (uint32_t i = 0, words = d->words; i < words; i++) {
    uint64_t gone = own[i] & ~set[i];
    if (gone != 0) {
      own[i] ^= gone;
      removed += (uint32_t)__builtin_popcountll(gone);
      d->trail[d->trail_count++] = (removal){point, i, gone};
    }
  }
  assert_costly(removed <= d->sizes[point]);
  d->sizes[point] -= removed;
  if (removed > 0 && d->sizes[point] <= SUPPORT_MAX_NODES && !d->queued[point]) {
    uint32_t end = d->queue_start + d->queue_count++;
    d->queue[end < d->instance->graph.n ? end : end - d->instance->graph.n] = point;
    d->queued[point] = true;
  }
  return d->sizes[point] > 0;
}

static bool fail(domains *d, uint32_t a, uint32_t b) {
  d->weight[a]++;
  d->weight[b]++;
  d->involved[a] = d->involved[b] = true;
  return false;
}

bool domains_keep(domains *d, uint32_t point, const uint64_t *set) { return keep(d, point, set); }

/* A point of another component, at distance UNREACHABLE, need only avoid the node itself. */
static void write_ring(domains *d, uint32_t node, int64_t distance, uint64_t *ring) {
  if (distance == UNREACHABLE) {
    memset(ring, 0xff, d->words * sizeof *ring);
    ring[node / WORD_BITS] ^= bit_of(node);
  } else {
    row_ring(&d->host_rows, row_from(&d->host_rows, node, d->meter),
             window_least(&d->window, distance), window_most(&d->window, distance), ring);
  }
  d->meter->ticks += 8 + d->words + (distance >= RING_SLOTS ? 10 : 0);
}

/* The part of the ring within the point's domain. For a few nodes, that is quicker than all of
 * it. */
static void write_filtered(domains *d, uint32_t point, uint32_t node, int64_t distance,
                           uint64_t *set) {
  const int64_t *row = row_from(&d->host_rows, node, d->meter);
  memset(set, 0, d->words * sizeof *set);
  FOR_NODES(other, d, point) {
    set[other / WORD_BITS] |= window_holds(&d->window, row[other], distance) ? bit_of(other) : 0;
  }
  d->meter->ticks += 2 * (uint64_t)d->sizes[point];
}

VECTORISED bool domains_forward_check(domains *d, uint32_t placed) {
  const int64_t *row = row_from(&d->graph_rows, placed, d->meter);
  int64_t ring_distance[RING_SLOTS] = {0};
  meter_spend(d->meter, 20 + (uint64_t)d->open_count * (3 + d->words / 2));
  for (uint32_t i = 0; i < d->open_count; i++) {
    uint32_t point = d->points[i];
    size_t slot = (size_t)row[point] % RING_SLOTS;
    uint64_t *ring = d->rings + slot * d->words;
    if (ring_distance[slot] != row[point] && row[point] >= RING_SLOTS &&
        row[point] != UNREACHABLE && d->sizes[point] <= FEW_NODES) {
      ring = d->scratch;
      write_filtered(d, point, d->place[placed], row[point], ring);
    } else if (ring_distance[slot] != row[point]) {
      ring_distance[slot] = row[point];
      write_ring(d, d->place[placed], row[point], ring);
    }
    if (!keep(d, point, ring)) {
      return fail(d, placed, point);
    }
  }
  return true;
}

INLINED const uint64_t *neighbour_ring(domains *d, uint32_t node, int64_t distance) {
  uint64_t *ring = equal_lengths(d) ? d->neighbour_rings + (size_t)node * d->words : d->rings;
  if (!d->neighbour_ring_known[node]) {
    write_ring(d, node, distance, ring);
    d->neighbour_ring_known[node] = equal_lengths(d);
  }
  return ring;
}

/* A neighbour lies in the ring around one of the point's nodes. */
INLINED bool support_neighbours(domains *d, uint32_t point) {
  uint64_t *reached = d->scratch;
  uint32_t words = d->words;
  int64_t reached_at = 0;
  FOR_ARCS(a, &d->instance->graph, point) {
    if (d->place[a->to] != NO_VERTEX || a->length > d->watched_length[point]) {
      continue;
    }
    int64_t distance =
        equal_lengths(d) ? a->length : row_from(&d->graph_rows, point, d->meter)[a->to];
    if (distance != reached_at) {
      reached_at = distance;
      memset(reached, 0, words * sizeof *reached);
      FOR_NODES(node, d, point) {
        const uint64_t *ring = neighbour_ring(d, node, distance);
        for (uint32_t i = 0; i < words; i++) {
          reached[i] |= ring[i];
        }
      }
      d->meter->ticks += (uint64_t)d->sizes[point] * (2 + words / 4);
    }
    d->meter->ticks += 2 + words;
    size_t removals = d->trail_count;
    if (!keep(d, a->to, reached)) {
      return fail(d, point, a->to);
    }
    d->involved[point] |= d->trail_count > removals;
  }
  return true;
}

/* Lists the open points by the size of their domains, leaving out those too large to be short of
 * nodes. Returns how many. */
static uint32_t sort_by_size(domains *d) {
  uint32_t open = d->open_count;
  memset(d->tally, 0, ((size_t)open + 2) * sizeof *d->tally);
  for (uint32_t i = 0; i < open; i++) {
    d->tally[MIN(d->sizes[d->points[i]], open + 1)]++;
  }
  for (uint32_t size = 1; size <= open + 1; size++) {
    d->tally[size] += d->tally[size - 1];
  }
  uint32_t count = d->tally[open];
  for (uint32_t i = 0; i < open; i++) {
    d->sorted[--d->tally[MIN(d->sizes[d->points[i]], open + 1)]] = d->points[i];
  }
  return count;
}

/* Any k points need k nodes, and if they have just k, no other point can take those (Hall's
 * condition). Only the sets of the points with the smallest domains are tried: `covered` is the
 * union of the first k + 1 domains, and `left` the nodes outside the last such union that was
 * tight. */
INLINED bool apply_hall_sets(domains *d) {
  uint32_t words = d->words;
  uint64_t *covered = d->scratch;
  uint64_t *left = d->scratch + words;
  memset(covered, 0, words * sizeof *covered);
  bool some_taken = false;
  uint32_t count = sort_by_size(d);
  d->meter->ticks += 2 * (uint64_t)d->open_count + (uint64_t)count * (2 + words);
  for (uint32_t k = 0, noted = 0; k < count; k++) {
    uint32_t point = d->sorted[k];
    if (some_taken && !keep(d, point, left)) {
      return fail(d, point, point);
    }
    uint32_t nodes = 0;
    for (uint32_t i = 0; i < words; i++) {
      covered[i] |= domain_of(d, point)[i];
      nodes += (uint32_t)__builtin_popcountll(covered[i]);
    }
    for (; nodes <= k + 1 && noted <= k; noted++) {
      d->involved[d->sorted[noted]] = true;
    }
    if (nodes <= k) {
      return fail(d, point, point);
    }
    for (uint32_t i = 0; i < words && nodes == k + 1; i++) {
      left[i] = ~covered[i];
      some_taken = true;
    }
  }
  return true;
}

VECTORISED bool domains_propagate(domains *d) {
  bool follow = d->instance->host.n <= SUPPORT_MAX_HOST;
  while (d->queue_count > 0 && meter_spend(d->meter, 4)) {
    uint32_t point = dequeue(d);
    if (follow && !support_neighbours(d, point)) {
      return false;
    }
  }
  return apply_hall_sets(d);
}
