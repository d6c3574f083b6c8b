/* Held and Karp's bound. A walk through a set is a spanning tree of it, with an entry from the last
 * vertex and an exit at the end. Counting those two, it has two edges at each member. So adding a
 * member's potential to every edge at it adds exactly twice the sum of the potentials to any walk.
 * The least tree, entry and exit under any potentials, less twice their sum, is thus a lower bound.
 *
 * The exit from a member costs as much as it is due before the latest. So a bound above the latest
 * deadline shows that whichever member comes last is late. All of it is in integers, and costs are
 * rounded down. */
#include "core/line/exact/walk.h"

#include "core/base/vector.h"

#include <assert.h>
#include <string.h>

/* Distances are scaled to this many bits. A cost plus two potentials, times SAMPLE_MAX to make room
 * for an index, must fit 31 bits. */
#define COST_BITS 19
/* A proof spells out the potentials, so there they have fewer digits. */
#define PROOF_COST_BITS 13
#define PROOF_MOST_UP 7
#define LARGEST_POTENTIAL (1 << 20)
#define TAKEN INT32_MAX
#define MOST_PREFIXES 3
#define MOST_ROUNDS 40
/* The ascent goes on while this many times its latest gain would be enough. */
#define GAIN_FACTOR 6

static void set_costs(walk_bound *w, unsigned cost_bits, unsigned most_up) {
  const sample *s = w->sample;
  unsigned width = 64 - (unsigned)__builtin_clzll((uint64_t)s->diameter);
  w->up = width < cost_bits ? MIN(cost_bits - width, most_up) : 0;
  w->down = width > cost_bits ? width - cost_bits : 0;
  for (unsigned i = 0; i < s->n * s->stride && w->cost != NULL; i++) {
    w->cost[i] = (int32_t)(s->distance[i] << w->up >> w->down);
  }
}

bool walk_bound_init(walk_bound *w, arena *memory, const sample *s) {
  *w = (walk_bound){.sample = s};
  w->cost = ARENA_NEW(memory, int32_t, s->n * s->stride);
  w->matrix = ARENA_NEW(memory, int32_t, s->n * s->stride);
  set_costs(w, COST_BITS, COST_BITS);
  return w->cost != NULL && w->matrix != NULL;
}

void walk_bound_coarsen(walk_bound *w) { set_costs(w, PROOF_COST_BITS, PROOF_MOST_UP); }

/* The due members alone, numbered from 0. The costs in `matrix`, `from_last` and `early` are
 * multiplied by SAMPLE_MAX, so that an index fits below them and a minimum also tells whose it
 * is. */
typedef struct {
  unsigned count, gathered, stride;
  const int32_t *matrix;
  int32_t from_last[SAMPLE_MAX];
  int32_t early[SAMPLE_MAX]; /* how much sooner than the latest it is due */
  int64_t inner;             /* the last relaxed walk without its two ends */
  int32_t entry[2];          /* its two best entries, each a cost above an index */
  int32_t potential[SAMPLE_MAX];
  int32_t excess[SAMPLE_MAX]; /* degree less 2 */
} tour_problem;

/* Prim's method. A key holds the cost of joining above the index of the member that joins. `shut`
 * is INT32_MIN for a member that may still join and TAKEN for any other, so a maximum with it hides
 * the others without a branch. */
INLINED int64_t least_tree(tour_problem *t, unsigned vectors) {
  ints key[SAMPLE_MAX / LANES];
  ints parent[SAMPLE_MAX / LANES];
  ints own[SAMPLE_MAX / LANES];
  ints shut[SAMPLE_MAX / LANES];
  const ints lane_index = {0, 1, 2, 3, 4, 5, 6, 7};
#pragma GCC unroll 4
  for (unsigned i = 0; i < vectors; i++) {
    ints index = lane_index + (int32_t)(i * LANES);
    own[i] = ((const ints *)t->potential)[i] * SAMPLE_MAX + index;
    shut[i] = ((index >= (int32_t)t->count) & -1) ^ INT32_MIN;
    key[i] = (ints){0} + TAKEN;
    parent[i] = (ints){0};
  }
  int64_t total = 0;
  uint8_t joined[SAMPLE_MAX];
  int32_t newest = 0;
  for (unsigned step = 1; step < t->count; step++) {
    const ints *row = (const ints *)(t->matrix + (size_t)newest * t->stride);
    int32_t newest_potential = t->potential[newest] * SAMPLE_MAX;
    ints least = (ints){0} + TAKEN;
#pragma GCC unroll 4
    for (unsigned i = 0; i < vectors; i++) {
      shut[i] ^= lane_index + (int32_t)(i * LANES) == newest;
      ints offer = row[i] + own[i] + newest_potential;
      offer = VECTOR_MAX(offer, shut[i]);
      parent[i] = VECTOR_PICK(offer < key[i], (ints){0} + newest, parent[i]);
      offer = VECTOR_MIN(key[i], offer);
      key[i] = VECTOR_MAX(offer, shut[i]);
      least = VECTOR_MIN(least, key[i]);
    }
    int32_t best = vector_least(&least);
    newest = best & (SAMPLE_MAX - 1);
    total += best - newest;
    joined[step] = (uint8_t)newest;
  }
  for (unsigned step = 1; step < t->count; step++) {
    t->excess[joined[step]]++;
    t->excess[parent[joined[step] / LANES][joined[step] % LANES]]++;
  }
  return total / SAMPLE_MAX;
}

/* The cheapest entry and exit. They must be at different members, so the two best of each are
 * kept. */
INLINED int64_t least_ends(tour_problem *t) {
  int32_t entry[2] = {TAKEN, TAKEN};
  int32_t finish[2] = {TAKEN, TAKEN};
  for (unsigned i = 0; i < t->count; i++) {
    int32_t own = t->potential[i] * SAMPLE_MAX + (int32_t)i;
    int32_t at_entry = own + t->from_last[i];
    int32_t at_end = own + t->early[i];
    entry[1] = MIN(entry[1], MAX(entry[0], at_entry));
    entry[0] = MIN(entry[0], at_entry);
    finish[1] = MIN(finish[1], MAX(finish[0], at_end));
    finish[0] = MIN(finish[0], at_end);
  }
  memcpy(t->entry, entry, sizeof entry);
  const int32_t mask = SAMPLE_MAX - 1;
  int32_t in = entry[0];
  int32_t out = finish[0];
  if ((in & mask) == (out & mask)) {
    bool other_entry = (entry[1] & ~mask) - (in & ~mask) < (finish[1] & ~mask) - (out & ~mask);
    in = other_entry ? entry[1] : in;
    out = other_entry ? out : finish[1];
  }
  t->excess[in & mask]++;
  t->excess[out & mask]++;
  return ((int64_t)(in & ~mask) + (out & ~mask)) / SAMPLE_MAX;
}

/* With a constant count of vectors they stay in registers. */
INLINED int64_t least_tree_unrolled(tour_problem *t) {
  unsigned vectors = whole_vectors(t->count) / LANES;
  if (vectors == 1) {
    return least_tree(t, 1);
  }
  if (vectors == 2) {
    return least_tree(t, 2);
  }
  if (vectors == 3) {
    return least_tree(t, 3);
  }
  return vectors == 4 ? least_tree(t, 4) : least_tree(t, vectors);
}

INLINED int64_t relaxed_walk(tour_problem *t) {
  int64_t value = 0;
  for (unsigned i = 0; i < t->count; i++) {
    t->excess[i] = -2;
    value -= 2 * t->potential[i];
  }
  t->inner = value + least_tree_unrolled(t);
  return t->inner + least_ends(t);
}

/* Subgradient ascent: moves the potentials towards degree 2 until the bound passes `needed`, or
 * stops gaining. A step is a fraction of Polyak's, which would take the bound to `aim`. */
VECTORISED static bool ascend(tour_problem *t, int64_t needed, int64_t aim, uint64_t *ticks) {
  int64_t earlier = INT32_MIN;
  int64_t best = INT32_MIN;
  for (unsigned round = 1; round <= MOST_ROUNDS; round++) {
    int64_t value = relaxed_walk(t);
    *ticks += t->count * (6 + t->count / LANES);
    if (value > needed) {
      return true;
    }
    best = MAX(best, value);
    int32_t norm = 0;
    for (unsigned i = 0; i < t->count; i++) {
      norm += t->excess[i] * t->excess[i];
    }
    if (norm == 0) {
      return false;
    }
    int64_t step = (aim - value) * 3 / 8 / norm;
    int32_t stride = (int32_t)MIN(step + 1, LARGEST_POTENTIAL / 8);
    for (unsigned i = 0; i < t->count; i++) {
      int32_t moved = t->potential[i] + stride * t->excess[i];
      t->potential[i] = MAX(-LARGEST_POTENTIAL, MIN(moved, LARGEST_POTENTIAL));
    }
    if (round % 2 == 0) {
      if ((best - earlier) * GAIN_FACTOR < needed - best) {
        return false;
      }
      earlier = best;
    }
  }
  return false;
}

static int64_t scaled(const walk_bound *w, int64_t length) { return length << w->up >> w->down; }

/* Copies the costs among the first `count` that are not there yet. */
static void gather(walk_bound *w, tour_problem *t, unsigned last, const uint8_t *due,
                   unsigned count) {
  int32_t *matrix = w->matrix;
  size_t stride = t->stride;
  for (size_t i = t->gathered; i < count; i++) {
    const int32_t *cost = w->cost + due[i] * stride;
    for (size_t j = 0; j <= i; j++) {
      matrix[i * stride + j] = matrix[j * stride + i] = cost[due[j]] * SAMPLE_MAX;
    }
    t->from_last[i] = cost[last] * SAMPLE_MAX;
    w->ticks += 2 + i / 3;
  }
  t->gathered = MAX(t->gathered, count);
}

/* Whether the bound shows that the first `count` of `due` cannot be visited in time. `lateness` is
 * that of the greedy walk, and only sets the size of the steps. */
static bool prove_late(walk_bound *w, tour_problem *t, const search_state *state,
                       const uint8_t *due, unsigned count, int64_t lateness, int64_t *finish) {
  assert(count >= 2 && count <= t->gathered);
  t->count = count;
  int64_t needed = scaled(w, state->slack[due[count - 1]]);
  memset(t->potential + whole_vectors(count) - LANES, 0, LANES * sizeof *t->potential);
  for (unsigned i = 0; i < count; i++) {
    t->early[i] =
        (int32_t)MIN(needed - scaled(w, state->slack[due[i]]), LARGEST_POTENTIAL) * SAMPLE_MAX;
    t->potential[i] = w->potential[due[i]];
  }

  /* Small steps do best: the potentials are nearly right from the last call. */
  bool late = ascend(t, needed, needed + MAX(scaled(w, 1), lateness / 8) + 1, &w->ticks);
  for (unsigned i = 0; i < count; i++) {
    w->potential[due[i]] = t->potential[i];
    /* A walk that ends at i enters elsewhere. True lengths are integers, so its bound is rounded up
     * when it is scaled back. */
    int32_t entry = t->entry[(unsigned)t->entry[0] % SAMPLE_MAX == i];
    int64_t walk = t->inner + (entry & -SAMPLE_MAX) / SAMPLE_MAX + t->potential[i];
    finish[i] = late ? ((walk << w->down) + (INT64_C(1) << w->up) - 1) >> w->up : 0;
  }
  return late;
}

/* A walk built by cheapest insertion. If it ends by the deadline of its last member, no lower bound
 * can be above that, so the costly one need not be computed. */
typedef struct {
  uint8_t stops[SAMPLE_MAX + 1];    /* members, in the order of insertion */
  uint8_t follower[SAMPLE_MAX + 1]; /* by stop: the next member, or at the end itself */
  int32_t onward[SAMPLE_MAX + 1];   /* the cost of the step to the follower */
  unsigned count, end;              /* `end` is the stop at which the walk ends */
  int64_t cost, end_due;            /* its length, and the slack of that stop, both scaled */
} greedy_walk;

/* Appending is credited with the later deadline that it gives the walk. Each choice is packed as
 * its cost above its index. */
static void greedy_insert(greedy_walk *s, const int32_t *cost, uint8_t member, int64_t due) {
  const int32_t room = 2 * SAMPLE_MAX;
  int32_t later = (int32_t)MIN(due - s->end_due, LARGEST_POTENTIAL);
  int32_t best = (cost[s->stops[s->end]] - later) * room + (int32_t)s->end;
  for (unsigned i = 0; i < s->count; i++) {
    int32_t detour = cost[s->stops[i]] + cost[s->follower[i]] - s->onward[i];
    best = MIN(best, detour * room + (int32_t)i);
  }
  unsigned at = (unsigned)best % (unsigned)room;
  unsigned added = s->count++;
  bool appended = at == s->end;
  s->stops[added] = member;
  s->follower[added] = appended ? member : s->follower[at];
  s->onward[added] = cost[s->follower[added]];
  s->cost += cost[s->stops[at]] + s->onward[added] - s->onward[at];
  s->follower[at] = member;
  s->onward[at] = cost[s->stops[at]];
  s->end = appended ? added : s->end;
  s->end_due = appended ? due : s->end_due;
}

typedef struct {
  unsigned count;
  int64_t lateness;
} late_prefix;

/* Lists the prefixes of `urgent` whose greedy walk is late. None ends between equal slacks. */
static unsigned list_late_prefixes(walk_bound *w, const search_state *state, const uint8_t *urgent,
                                   unsigned count, late_prefix *prefixes) {
  greedy_walk s;
  s.stops[0] = s.follower[0] = (uint8_t)state->last;
  s.onward[0] = 0;
  s.count = 1;
  s.end = 0;
  s.cost = s.end_due = 0;
  unsigned found = 0;
  /* No walk is as long as this. */
  int64_t harmless = w->sample->diameter * count;
  for (unsigned i = 0; i < count && state->slack[urgent[i]] < harmless; i++) {
    int64_t due = state->slack[urgent[i]];
    greedy_insert(&s, w->cost + urgent[i] * w->sample->stride, urgent[i], scaled(w, due));
    w->ticks += 4 + i / 2;
    if (i > 0 && s.cost > s.end_due && (i + 1 == count || state->slack[urgent[i + 1]] > due)) {
      prefixes[found++] = (late_prefix){i + 1, s.cost - s.end_due};
    }
    /* At three times its pace so far, the walk would be through all of them by now. */
    if (i >= 12 && 3 * s.cost * count < s.end_due * (i + 1)) {
      break;
    }
  }
  return found;
}

unsigned walk_overload(walk_bound *w, const search_state *state, const uint8_t *urgent,
                       unsigned count, int64_t *finish) {
  late_prefix prefixes[SAMPLE_MAX];
  tour_problem t;
  t.gathered = 0;
  t.stride = w->sample->stride;
  t.matrix = w->matrix;
  unsigned left = list_late_prefixes(w, state, urgent, count, prefixes);
  for (unsigned tries = 0; tries < MOST_PREFIXES && left > 0; tries++) {
    /* A greedy walk errs more the longer it is, so lateness counts per member. */
    late_prefix *worst = prefixes;
    for (late_prefix *s = prefixes; s < prefixes + left; s++) {
      if (s->lateness * worst->count > worst->lateness * s->count) {
        worst = s;
      }
    }
    gather(w, &t, state->last, urgent, worst->count);
    if (prove_late(w, &t, state, urgent, worst->count, worst->lateness, finish)) {
      return worst->count;
    }
    *worst = prefixes[--left];
  }
  return 0;
}
