#include "core/tree/exact/search.h"

#include "core/base/ratio.h"
#include "core/base/sort.h"
#include "core/tree/rooted_tree.h"

#include <math.h>
#include <string.h>

#define MOST_NODES (2 * MOST_PLACED)
/* The room of a place that is open but at the goal, against 1 for one that costs nothing. */
#define LEAST_ROOM 0.01
/* A point with less room than this is inserted without a look at the others. */
#define TIGHT_ENOUGH 0.025

/* Placed points, by the order of their placing. The first lies on the root, node 0, and the i-th
 * other on node 2i - 1. */
typedef uint64_t point_set;

/* What is known of hanging an open point from one edge. */
typedef struct {
  /* Not 0 if that fails: then it does in every tree that has the present shape on these points and
   * the open one. */
  point_set conflict;
  union {
    double distortion; /* without a conflict: what it needed when last solved */
    uint32_t lemma;    /* with one, if there is a log */
  };
} place;

typedef struct {
  basis state;
  place *places; /* by point, and then by the node below the edge; NULL until the level is first
                    used */
  point_set below[MOST_NODES]; /* the points under each node */
  uint32_t order[MOST_NODES];
  uint32_t point;     /* that it inserts; NO_POINT until that is chosen */
  uint32_t edge;      /* from which that hangs in the next level */
  double share, done; /* of the whole search: what this level stands for, and what came before it */
} level;

struct search {
  arena *memory;
  solver_tuning tuning;
  rng random;
  uint32_t most_points;
  distance_matrix matrix;
  double goal, *activity;
  simplex solver;
  basis trial;
  level levels[MOST_PLACED + 1]; /* by the number of placed points */
  uint32_t placed;
  bool *is_placed, *is_needed;
  keyed *ranking;
  lowdist_ratio bound; /* the least of all certificates so far */
  double bound_value;
  shape_witness witness;
  lemma_log log; /* of which the last lemma is the failure in hand */
};

search *search_new(arena *memory, uint32_t most_points, solver_tuning tuning, rng random) {
  search *s = ARENA_NEW(memory, search, 1);
  if (s == NULL) {
    return NULL;
  }
  assert(most_points <= MOST_PLACED);
  s->memory = memory;
  s->tuning = tuning;
  s->random = random;
  s->most_points = most_points;
  s->solver = simplex_new(memory, 2 * most_points, most_points, (distance_matrix){0});
  s->trial = basis_new(memory, 2 * most_points);
  s->is_placed = ARENA_NEW(memory, bool, most_points);
  s->is_needed = ARENA_NEW(memory, bool, most_points);
  s->ranking = ARENA_NEW(memory, keyed, 2 * (size_t)most_points);
  s->levels[2].state = basis_new(memory, 2);
  s->levels[2].places = ARENA_NEW(memory, place, 2 * (size_t)most_points);
  return memory->failed ? NULL : s;
}

void search_keep_log(search *s, size_t most_bytes) {
  s->log = (lemma_log){s->memory, most_bytes, .count = 0};
}

void search_set_tolerance(search *s, double tolerance) { s->solver.tolerance = tolerance; }

static bool keeps_log(const search *s) { return s->log.memory != NULL; }

static place *places_of(const level *at, uint32_t point) {
  return at->places + (size_t)point * at->state.tree.count;
}

static point_set set_of_node(uint32_t node) { return (point_set)1 << (node + 1) / 2; }

static void open_level(level *at) {
  const shape *tree = &at->state.tree;
  uint32_t scratch[2 * MOST_NODES];
  order_depth_first(tree->parent, tree->count, at->order, scratch);
  for (uint32_t v = 0; v < tree->count; v++) {
    at->below[v] = tree->point[v] != NO_POINT ? set_of_node(v) : 0;
  }
  for (uint32_t i = tree->count; i-- > 1;) {
    at->below[tree->parent[at->order[i]]] |= at->below[at->order[i]];
  }
  at->point = NO_POINT;
}

void search_start(search *s, distance_matrix matrix, double *activity, uint32_t first,
                  uint32_t second, double goal) {
  assert(matrix.size <= s->most_points && first != second);
  s->matrix = s->solver.matrix = matrix;
  s->activity = activity;
  s->goal = goal;
  s->placed = 2;
  s->bound = RATIO_NONE;
  s->bound_value = INFINITY;
  lemmas_clear(&s->log);
  memset(s->is_placed, 0, matrix.size * sizeof *s->is_placed);
  memset(s->is_needed, 0, matrix.size * sizeof *s->is_needed);
  s->is_placed[first] = s->is_placed[second] = s->is_needed[first] = s->is_needed[second] = true;
  level *top = &s->levels[2];
  shape *tree = &top->state.tree;
  tree->count = 2;
  tree->parent[0] = NO_VERTEX;
  tree->parent[1] = 0;
  tree->point[0] = first;
  tree->point[1] = second;
  basis_start(&top->state, 1, NULL, &s->random);
  for (size_t i = 0; i < 2 * (size_t)matrix.size; i++) {
    top->places[i] = (place){.distortion = 1};
  }
  top->share = 1;
  top->done = 0;
  open_level(top);
}

shape_witness *search_witness(search *s) { return &s->witness; }

/* The same points, by their rows in the matrix. */
static uint64_t rows_of(const level *at, point_set placed) {
  const shape *tree = &at->state.tree;
  uint64_t rows = 0;
  for (uint32_t v = 0; v < tree->count; v++) {
    if (tree->point[v] != NO_POINT && (placed & set_of_node(v)) != 0) {
      rows |= UINT64_C(1) << tree->point[v];
    }
  }
  return rows;
}

/* A conflict speaks of all trees below the bound. With NO_POINT it is the level's own. */
static bool excludes_witness_shape(const search *s, const level *at, point_set conflict,
                                   uint32_t point, uint32_t edge) {
  return ratio_less(s->witness.distortion, s->bound) &&
         shape_witness_fits(&s->witness, &at->state.tree, at->order, rows_of(at, conflict), point,
                            edge);
}

void search_lower_goal(search *s, double goal) { s->goal = MIN(s->goal, goal); }

/* Marks `edge` as failed for an open point, and every other that is the same edge of the shape on
 * the conflict's points alone. An edge of that smaller shape is named by the side without their
 * first. */
static void rule_out(search *s, level *at, uint32_t point, uint32_t edge, point_set conflict) {
  const shape *tree = &at->state.tree;
  place *places = places_of(at, point);
  point_set first = conflict & -conflict, name[MOST_NODES] = {0}, top = 0;
  assert(conflict != first);
  /* The edges above all the points hang from the first edge that parts them. */
  for (uint32_t i = 1; top == 0; i++) {
    point_set side = at->below[at->order[i]] & conflict;
    top = side & first ? side ^ conflict : side;
  }
  name[0] = top;
  for (uint32_t i = 1; i < tree->count; i++) {
    uint32_t v = at->order[i];
    point_set side = at->below[v] & conflict;
    side = side & first ? side ^ conflict : side;
    name[v] = side != 0 ? side : name[tree->parent[v]];
  }
  for (uint32_t v = 1; v < tree->count; v++) {
    if (name[v] == name[edge] && (places[v].conflict == 0 || conflict < places[v].conflict)) {
      note_firing(s->tuning, FIRED_SAME_EDGE, v != edge && places[v].conflict == 0);
      assert_costly(!excludes_witness_shape(s, at, conflict, point, v));
      places[v] = (place){conflict, .lemma = last_lemma(&s->log)};
    }
  }
}

/* The points of the last certificate, if it holds up in integers, and otherwise 0. */
static point_set confirm_failure(search *s, const basis *failed, meter *meter) {
  lowdist_ratio bound = simplex_bound(&s->solver, failed);
  double value = (double)bound.num / (double)bound.den;
  meter->ticks += 4 * (uint64_t)failed->tree.count;
  if (value < s->goal * (1 - 1e-8)) {
    return 0;
  }
  if (value < s->bound_value * (1 + 1e-9) && ratio_less(bound, s->bound)) {
    s->bound = bound;
    s->bound_value = value;
  }
  point_set conflict = 0;
  for (uint32_t i = 0; i < s->solver.proof.count; i++) {
    weighted_pair pair = s->solver.proof.pairs[i];
    conflict |= set_of_node(pair.u) | set_of_node(pair.v);
    s->is_needed[failed->tree.point[pair.u]] = s->is_needed[failed->tree.point[pair.v]] = true;
  }
  if (keeps_log(s) && conflict != 0) {
    lemmas_add_weights(&s->log, &s->solver, failed);
  }
  return conflict;
}

/* A guess at the size of the search below a shape, which grows steeply with its way to the goal. */
static double room_of(const search *s, const level *at, double distortion) {
  double share =
      (s->goal - MAX(distortion, at->state.distortion)) / (s->goal - at->state.distortion);
  double square = share > 0 ? share * share : 0;
  return LEAST_ROOM + square * square * square * square;
}

/* Solves the open places of a point until their room passes `enough`, and returns that. A
 * certificate that does without the point fails the level itself, and is left in `failure`. */
static double try_point(search *s, level *at, uint32_t point, double enough, meter *meter,
                        point_set *failure) {
  place *places = places_of(at, point);
  point_set own = (point_set)1 << s->placed;
  double room = 0;
  for (uint32_t edge = 1; edge < at->state.tree.count && room < enough; edge++) {
    if (places[edge].conflict != 0) {
      note_firing(s->tuning, FIRED_FAILED_PLACE, true);
      assert_costly(!excludes_witness_shape(s, at, places[edge].conflict, point, edge));
      continue;
    }
    basis_insert(&s->trial, &at->state, point, edge, &s->random);
    meter->ticks += (uint64_t)s->trial.tree.count * s->trial.tree.count / 24;
    point_set conflict = simplex_solve(&s->solver, &s->trial, s->goal, meter) == SIMPLEX_PASSED
                             ? confirm_failure(s, &s->trial, meter)
                             : 0;
    if (conflict == 0) {
      places[edge].distortion = s->trial.distortion;
      room += room_of(s, at, s->trial.distortion);
    } else if (conflict & own) {
      rule_out(s, at, point, edge, conflict ^ own);
    } else {
      *failure = conflict;
      return 0;
    }
  }
  return room;
}

/* Chooses the point that has the least room, and looks first at those that often had. */
static point_set choose_point(search *s, level *at, meter *meter) {
  uint32_t count = 0;
  for (uint32_t p = 0; p < s->matrix.size; p++) {
    if (!s->is_placed[p]) {
      s->ranking[count++] = (keyed){-(int64_t)(1e3 * s->activity[p]), p};
    }
  }
  sort_keyed(s->ranking, s->ranking + count, count);
  meter->ticks += 4 * (uint64_t)count;
  double least = INFINITY;
  point_set failure = 0;
  for (uint32_t i = 0; i < count && least >= TIGHT_ENOUGH && failure == 0; i++) {
    double room = try_point(s, at, s->ranking[i].item, least, meter, &failure);
    if (room < least) {
      least = room;
      at->point = s->ranking[i].item;
    }
  }
  uint32_t open = 0;
  for (uint32_t edge = 1; edge < at->state.tree.count; edge++) {
    open += places_of(at, at->point)[edge].conflict == 0;
  }
  s->activity[at->point] += 1.0 / (1 + open);
  return failure;
}

/* The open edge that needed the least, or 0. Also gives the conflicts of the others. */
static uint32_t choose_edge(const level *at, point_set *conflicts, uint32_t *open) {
  const place *places = places_of(at, at->point);
  uint32_t best = 0;
  *conflicts = *open = 0;
  for (uint32_t edge = 1; edge < at->state.tree.count; edge++) {
    *conflicts |= places[edge].conflict;
    *open += places[edge].conflict == 0;
    if (places[edge].conflict == 0 &&
        (best == 0 || places[edge].distortion < places[best].distortion)) {
      best = edge;
    }
  }
  return best;
}

/* A place that has failed fails on both halves of its edge, and on the new point's own. */
static bool descend(search *s, level *at, uint32_t open, meter *meter) {
  level *next = at + 1;
  uint32_t count = at->state.tree.count;
  if (next->places == NULL) {
    next->state = basis_new(s->memory, count + 2);
    next->places = ARENA_NEW(s->memory, place, (size_t)s->most_points * (count + 2));
  }
  if (s->memory->failed) {
    return false;
  }
  basis_insert(&next->state, &at->state, at->point, at->edge, &s->random);
  simplex_solve(&s->solver, &next->state, s->goal, meter);
  s->is_placed[at->point] = true;
  s->placed++;
  for (uint32_t p = 0; p < s->matrix.size; p++) {
    if (!s->is_placed[p]) {
      place *places = memcpy(places_of(next, p), places_of(at, p), count * sizeof(place));
      places[count] = places[count + 1] = places[at->edge];
    }
  }
  meter->ticks += (uint64_t)s->matrix.size * count / 8;
  next->share = at->share / open;
  next->done = at->done;
  at->share -= next->share;
  at->done += next->share;
  open_level(next);
  return true;
}

/* The deepest level has failed, by these points. Goes back to the last of them. False if that ends
 * the search. */
static bool backjump(search *s, point_set conflict) {
  assert_costly(!excludes_witness_shape(s, &s->levels[s->placed], conflict, NO_POINT, 0));
  /* Three points have only one shape. */
  while (__builtin_popcountll(conflict) > 3) {
    level *at = &s->levels[--s->placed];
    point_set own = (point_set)1 << s->placed;
    s->is_placed[at->point] = false;
    if (conflict & own) {
      rule_out(s, at, at->point, at->edge, conflict ^ own);
      return true;
    }
    note_firing(s->tuning, FIRED_BACKJUMP, true);
  }
  return false;
}

/* A level that was opened under a higher goal may need this one. Solving it afresh gives the
 * certificate. */
static point_set fail_anew(search *s, level *at, meter *meter) {
  basis *fresh = &s->trial;
  shape_copy(&fresh->tree, &at->state.tree);
  basis_start(fresh, 1, NULL, &s->random);
  return simplex_solve(&s->solver, fresh, s->goal, meter) == SIMPLEX_PASSED
             ? confirm_failure(s, fresh, meter)
             : 0;
}

/* Every place of the level's point has failed, by these points together. */
static void log_cases(search *s, const level *at, point_set conflicts) {
  uint32_t by_edge[MOST_NODES];
  for (uint32_t edge = 1; edge < at->state.tree.count; edge++) {
    by_edge[edge] = places_of(at, at->point)[edge].lemma;
  }
  lemmas_add_cases(&s->log, (partial_shape){&at->state.tree, at->order, rows_of(at, conflicts)},
                   at->point, by_edge);
}

static void visit_conflicts(void *self, lemma_log *log, lemma_visit *visit) {
  search *s = self;
  for (const level *at = s->levels + 2; at <= s->levels + s->placed; at++) {
    uint64_t placed = rows_of(at, UINT64_MAX);
    for (uint32_t p = 0; p < s->matrix.size; p++) {
      for (uint32_t edge = 1; (placed >> p & 1) == 0 && edge < at->state.tree.count; edge++) {
        if (places_of(at, p)[edge].conflict != 0) {
          visit(log, &places_of(at, p)[edge].lemma);
        }
      }
    }
  }
}

search_outcome search_run(search *s, meter *meter, uint64_t until) {
  while (meter_spend(meter, 20) && meter->ticks < until) {
    level *at = &s->levels[s->placed];
    point_set failure = 0;
    lemmas_tidy(&s->log, visit_conflicts, s);
    if (at->state.distortion >= s->goal) {
      failure = fail_anew(s, at, meter);
      if (failure == 0) {
        return meter_spend(meter, 0) ? SEARCH_STALLED : SEARCH_PAUSED;
      }
    } else if (s->placed == s->matrix.size) {
      return SEARCH_FOUND;
    } else if (at->point == NO_POINT) {
      failure = choose_point(s, at, meter);
    }
    uint32_t open = 0;
    bool has_certificate = failure != 0;
    at->edge = has_certificate ? 0 : choose_edge(at, &failure, &open);
    if (keeps_log(s) && at->edge == 0 && !has_certificate) {
      log_cases(s, at, failure);
    }
    if (at->edge != 0) {
      if (!descend(s, at, open, meter)) {
        return SEARCH_STALLED;
      }
    } else if (!backjump(s, failure)) {
      return SEARCH_REFUTED;
    }
  }
  return SEARCH_PAUSED;
}

const basis *search_shape(const search *s) { return &s->levels[s->placed].state; }

lowdist_ratio search_bound(const search *s) { return lowdist_ratio_of(s->bound.num, s->bound.den); }

uint32_t search_obstruction(const search *s, uint32_t *points) {
  uint32_t count = 0;
  for (uint32_t p = 0; p < s->matrix.size; p++) {
    points[count] = p;
    count += s->is_needed[p];
  }
  return count;
}

lemma_log *search_log(search *s) { return &s->log; }

double search_progress(const search *s) { return s->levels[s->placed].done; }
