/* In any set some vertex v comes first, and at distortion d all of the set within r of v then lies
 * within d * r to its right. That gives each vertex a bound for the case that it is first, and the
 * set the least of these. Removing a vertex only lowers the bounds of the others, so a vertex whose
 * bound is too low is in no better subset. Peeling off such vertices thus finds the best set. */
#include "core/line/bounds/tolls.h"
#include "core/line/bounds/weights.h"
#include "core/line/engine.h"
#include "core/line/exact/sample.h"

#include <string.h>

/* Distances are counted in buckets: one for each up to this, and then half as many for each
 * doubling. A bucket's radius is its largest distance, and rounding a radius up only weakens a
 * bound. */
#define EXACT_RADII 64
/* With lengths a set must beat the best by one part in this many, which limits the passes. */
#define GAIN_PARTS 64

typedef struct {
  subproblem *subproblem;
  distance_oracle *oracle;
  uint32_t n, count; /* the set is the first `count` members */
  uint32_t *members, *best_members;
  weights weights;
  int64_t *marks; /* scratch, by vertex */
  int64_t *mass;  /* by bucket and vertex: the weight of the other members at that distance */
  unsigned first_bucket, buckets;
  ascent ascent;
} peeling;

static unsigned share(const engine *e, const bounds *now) {
  (void)now;
  return subproblem_has_table(e->subproblem) && subproblem_unrolls(e->subproblem) ? 20 : 0;
}

static unsigned bucket_of(uint32_t distance) {
  uint32_t below = distance - 1;
  /* Keeps the six leading binary digits: 26 is 32 less 6. */
  unsigned shift = below < EXACT_RADII ? 0 : 26 - (unsigned)__builtin_clz(below);
  return shift * (EXACT_RADII / 2) + (below >> shift);
}

static int64_t radius_of(unsigned bucket) {
  unsigned shift = bucket < EXACT_RADII ? 0 : bucket / (EXACT_RADII / 2) - 1;
  return (int64_t)(bucket - shift * (EXACT_RADII / 2) + 1) << shift;
}

static void add_mass(peeling *p, uint32_t v, int64_t weight) {
  const uint32_t *row = distance_row(p->oracle, v);
  for (uint32_t i = 0; i < p->count; i++) {
    uint32_t u = p->members[i];
    if (u != v) {
      assert_costly(radius_of(bucket_of(row[u])) >= row[u]);
      p->mass[(size_t)(bucket_of(row[u]) - p->first_bucket) * p->n + u] += weight;
    }
  }
  meter_spend(p->oracle->meter, p->count);
}

/* The best quotient of a walk from v through the members within a radius, and that radius. */
static lowdist_ratio bound_if_first(const peeling *p, uint32_t v) {
  int64_t length = p->weights.first[v];
  int64_t best = 0;
  int64_t best_radius = 1;
  for (unsigned bucket = 0; bucket < p->buckets; bucket++) {
    int64_t added = p->mass[(size_t)bucket * p->n + v];
    int64_t radius = radius_of(bucket + p->first_bucket);
    assert_costly(added >= 0);
    length += added;
    int64_t open = p->weights.is_round ? length - p->weights.scale * radius : length;
    if (added != 0 && (lowdist_wide)open * best_radius > (lowdist_wide)best * radius) {
      best = open;
      best_radius = radius;
    }
  }
  meter_spend(p->oracle->meter, p->buckets);
  return (lowdist_ratio){best, (lowdist_wide)p->weights.scale * best_radius};
}

static bool prepare(peeling *p, arena *memory) {
  const graph *g = p->subproblem->graph;
  p->n = g->n;
  p->first_bucket = bucket_of(g->shortest);
  p->buckets = bucket_of(distance_table_diameter(p->oracle)) + 1 - p->first_bucket;
  p->members = ARENA_NEW(memory, uint32_t, p->n);
  p->best_members = ARENA_NEW(memory, uint32_t, p->n + 2);
  p->marks = ARENA_NEW(memory, int64_t, p->n);
  p->mass = ARENA_NEW(memory, int64_t, (size_t)p->buckets * p->n);
  return weights_init(&p->weights, memory, p->n);
}

/* A vertex that weighs nothing is better left out. */
static void gather(peeling *p) {
  memset(p->mass, 0, (size_t)p->buckets * p->n * sizeof *p->mass);
  p->count = 0;
  for (uint32_t v = 0; v < p->n; v++) {
    p->members[p->count] = v;
    p->count += p->weights.further[v] > 0;
  }
  for (uint32_t i = 0; i < p->count && !budget_stopped(p->subproblem->budget); i++) {
    add_mass(p, p->members[i], p->weights.further[p->members[i]]);
  }
}

/* Removes every vertex whose bound is not clearly above `best`. If none goes, returns the set's
 * bound, which is the least of theirs, and otherwise `best`. */
static lowdist_ratio peel_once(peeling *p, lowdist_ratio best) {
  lowdist_ratio too_low = best;
  if (!subproblem_is_unit(p->subproblem)) {
    too_low = (lowdist_ratio){best.num * (GAIN_PARTS + 1), best.den * GAIN_PARTS};
  }
  lowdist_ratio least = RATIO_NONE;
  uint32_t before = p->count;
  for (uint32_t i = p->count; i-- > 0;) {
    uint32_t v = p->members[i];
    lowdist_ratio bound = bound_if_first(p, v);
    least = ratio_min(least, bound);
    if (!ratio_less(too_low, bound)) {
      p->members[i] = p->members[--p->count];
      add_mass(p, v, -p->weights.further[v]);
    }
  }
  if (p->count < before) {
    return best;
  }
  return subproblem_is_unit(p->subproblem) ? ratio_ceiling(least) : least;
}

/* Without lengths the bound is rounded up, which holds for a set with a shortest path for each
 * pair. Adds those: towards each original member, every vertex of the set gets a neighbour that is
 * closer to it. Returns the new count. */
static uint32_t add_paths(peeling *p, uint32_t *set, uint32_t count) {
  int64_t *inside = memset(p->marks, 0, p->n * sizeof *inside);
  for (uint32_t i = 0; i < count; i++) {
    inside[set[i]] = 1;
  }
  for (uint32_t i = 0, ends = count; i < ends; i++) {
    const uint32_t *row = distance_row(p->oracle, set[i]);
    for (uint32_t j = 0; j < count; j++) {
      uint32_t closer = set[j];
      FOR_ARCS(a, p->subproblem->graph, set[j]) {
        if (row[a->to] < row[set[j]] && (closer == set[j] || inside[a->to])) {
          closer = a->to;
        }
      }
      set[count] = closer;
      count += !inside[closer];
      inside[closer] = 1;
    }
    meter_spend(p->oracle->meter, 4 * count);
  }
  return count;
}

/* For an assertion: each of the first `ends` reaches the others by shortest paths within the set.
 * It uses up the members. */
static bool holds_paths(peeling *p, const uint32_t *set, uint32_t ends, uint32_t count) {
  int64_t *reached_in = memset(p->marks, 0, p->n * sizeof *reached_in); /* a round; 0 is outside */
  for (uint32_t i = 0; i < count; i++) {
    reached_in[set[i]] = -1;
  }
  bool holds = true;
  for (uint32_t round = 1; round <= ends; round++) {
    uint32_t *queue = p->members;
    queue[0] = set[round - 1];
    const uint32_t *row = distance_row(p->oracle, queue[0]);
    for (uint32_t next = 0, queued = 1; next < queued; next++) {
      FOR_ARCS(a, p->subproblem->graph, queue[next]) {
        if (row[a->to] > row[queue[next]] && reached_in[a->to] != 0 && reached_in[a->to] != round) {
          reached_in[a->to] = round;
          queue[queued++] = a->to;
        }
      }
    }
    for (uint32_t i = 0; i < ends; i++) {
      holds &= i + 1 == round || reached_in[set[i]] == round;
    }
  }
  return holds;
}

static void explain(const peeling *p, uint32_t count, lowdist_ratio bound) {
  evidence set = subproblem_evidence(p->subproblem, EVIDENCE_PEEL);
  set.scale = p->weights.scale;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t v = p->best_members[i];
    evidence_add(&set, (evidence_item){.vertex = v, .number = p->weights.potential[v]});
  }
  if (set.count > 0 && p->weights.is_round) {
    set_toll_potentials(&set, p->subproblem->graph);
  }
  subproblem_explain(p->subproblem, &set, bound);
}

/* Returns whether the best set has raised the lower bound. */
static bool peel(peeling *p) {
  subproblem *sub = p->subproblem;
  lowdist_ratio best = subproblem_bounds(sub).lower;
  uint32_t best_count = 0;
  gather(p);
  while (p->count > 0 && !budget_stopped(sub->budget)) {
    lowdist_ratio bound = peel_once(p, best);
    if (ratio_less(best, bound)) {
      best = bound;
      best_count = p->count;
      memcpy(p->best_members, p->members, p->count * sizeof *p->members);
    }
  }
  if (best_count == 0) {
    return false;
  }
  explain(p, best_count, best);
  bool rounded = subproblem_is_unit(sub);
  uint32_t count = rounded ? add_paths(p, p->best_members, best_count) : best_count;
  assert_costly(!rounded || holds_paths(p, p->best_members, best_count, count));
  return subproblem_raise_line(sub, best, LOWDIST_REASON_DENSITY, p->best_members, count,
                               UNREACHABLE);
}

static turn_result first_turn(peeling *p, engine *e) {
  subproblem *sub = e->subproblem;
  if (!prepare(p, &e->memory)) {
    return TURN_FINISHED;
  }
  const uint32_t *tolls = walk_tolls(&e->memory, sub->graph, p->oracle->meter);
  if (tolls != NULL) {
    weigh_by_tolls(&p->weights, tolls, p->n);
    note_firing(sub->tuning, FIRED_TOLLS, peel(p));
  }
  weigh_by_nearest(&p->weights, p->oracle);
  peel(p);
  /* The ladder has Held and Karp's bound itself, and on a tree the tolls are exact. */
  bool searched = p->n <= SAMPLE_MAX && uses_engine(sub->tuning, ENGINE_LADDER);
  return searched || subproblem_is_tree(sub) ? TURN_FINISHED : TURN_WORKED;
}

/* Peels without potentials, once they have begun to tell, and at the end. */
static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  (void)ticks;
  peeling *p = e->state;
  p->subproblem = e->subproblem;
  p->oracle = oracle;
  if (p->n == 0) {
    return first_turn(p, e);
  }
  bool begins = p->ascent.n == 0;
  if (!begins) {
    ascent_round(&p->ascent, oracle);
  } else if (!ascent_init(&p->ascent, &e->memory, oracle)) {
    return TURN_FINISHED;
  }
  bool tells = begins ? !subproblem_is_unit(e->subproblem) : p->ascent.rounds_left % 5 == 0;
  if (tells && !budget_stopped(e->subproblem->budget)) {
    weigh_by_ascent(&p->weights, &p->ascent);
    e->gained = peel(p);
    note_firing(e->subproblem->tuning, FIRED_POTENTIALS, e->gained && !begins);
  }
  return p->ascent.rounds_left > 0 ? TURN_WORKED : TURN_FINISHED;
}

const engine_kind peel_engine = {
    .id = ENGINE_PEEL,
    .state_size = sizeof(peeling),
    .share = share,
    .turn = turn,
};
