/* A loop on the line is folded. Let two marks go round it, always about opposite, until they have
 * changed places. At some step the edge of one passes over the other, and so spans the distances
 * from there to both its ends. On the cycle a loop may wind round instead, but then an edge of it
 * passes over the vertex that is farthest from the loop.
 *
 * Distances from the second mark are bounded by way of a landmark nearby. Each pass takes more of
 * them, until every vertex is one or the loop shows that it cannot raise the bound. */
#include "core/base/long_cycle.h"
#include "core/line/engine.h"

#define MOST_LOOPS 24
#define FIRST_LANDMARKS 4
#define REFINEMENT 4

/* A distance lies between these. */
typedef struct {
  int64_t least, most;
} bracket;

typedef struct {
  cycle_finder finder; /* its cycle is the loop, followed on the cycle by the outsider */
  int64_t *along;      /* the way from the loop's first vertex to each, and back to the first */
  int64_t *row;        /* the distances from the landmark */
  unsigned loops;
  bool has_gained;       /* in the last pass */
  lowdist_ratio winding; /* the bound if the loop winds; none on the line */
  uint32_t outsider;     /* the vertex that it then passes over */
  uint32_t half;         /* where the second mark starts */
  uint32_t stride;       /* between landmarks; 0 asks for a new loop */
  /* The pass in hand. */
  uint32_t first, second, landmark;
  evidence chain;
  bracket apart;
  lowdist_ratio bound, hope; /* the least detour so far is between these */
} fold;

static unsigned share(const engine *e, const bounds *now) {
  const subproblem *sub = e->subproblem;
  /* On the line side classes find every such bound, where they are affordable. */
  bool covered =
      !sub->closed && uses_engine(sub->tuning, ENGINE_SIDES) && sides_engine.share(e, now) > 0;
  if (covered || subproblem_is_tree(sub)) {
    return 0;
  }
  const fold *f = e->state;
  return f != NULL && f->has_gained && f->stride != 0 ? 60 : 6;
}

static uint32_t vertex_at(const fold *f, uint32_t index) {
  return f->finder.cycle[index < f->finder.length ? index : 0];
}

/* Chooses the outsider, and returns the least stretch of an edge of the loop that passes over it.
 */
static lowdist_ratio rate_winding(fold *f, distance_oracle *oracle) {
  cycle_finder *loop = &f->finder;
  shortest_paths_start(&loop->paths, loop->cycle[0]);
  for (uint32_t i = 1; i < loop->length; i++) {
    shortest_paths_add_source(&loop->paths, loop->cycle[i]);
  }
  uint32_t outsider = shortest_paths_finish(&loop->paths);
  meter_spend(oracle->meter, loop->paths.ticks);
  if (loop->paths.distance[outsider] == 0) {
    return (lowdist_ratio){1, 1};
  }
  loop->cycle[loop->length] = f->outsider = outsider;
  distances_from(oracle, outsider, f->row);
  lowdist_ratio least = RATIO_NONE;
  for (uint32_t i = 0; i < loop->length; i++) {
    int64_t detour = f->row[vertex_at(f, i)] + f->row[vertex_at(f, i + 1)];
    least = ratio_min(least, (lowdist_ratio){detour, f->along[i + 1] - f->along[i]});
  }
  return least;
}

static bracket measure_marks(fold *f, distance_oracle *oracle) {
  uint32_t block = f->second - (f->second - f->half) % f->stride;
  uint32_t landmark = MIN(block + f->stride / 2, f->finder.length);
  if (landmark != f->landmark) {
    f->landmark = landmark;
    distances_from(oracle, vertex_at(f, landmark), f->row);
  }
  evidence_add(&f->chain, (evidence_item){vertex_at(f, f->first), vertex_at(f, f->second),
                                          vertex_at(f, landmark)});
  int64_t off = f->along[MAX(landmark, f->second)] - f->along[MIN(landmark, f->second)];
  int64_t distance = f->row[vertex_at(f, f->first)];
  return (bracket){MAX(distance - off, 0), distance + off};
}

static void begin_pass(fold *f, engine *e, distance_oracle *oracle, uint32_t stride) {
  evidence_discard(&f->chain);
  f->chain = subproblem_evidence(e->subproblem, EVIDENCE_SIDES);
  f->chain.origin = f->outsider;
  f->stride = MAX(stride, 1);
  f->first = f->landmark = 0;
  f->second = f->half;
  f->bound = f->hope = f->winding;
  f->apart = measure_marks(f, oracle);
}

static void take_new_loop(fold *f, engine *e, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  f->loops++;
  f->has_gained = false;
  find_long_cycle(&f->finder, rng_below(&e->random, g->n), &e->random, oracle->meter);
  uint32_t length = f->finder.length;
  if (length < 3) {
    return;
  }
  for (uint32_t i = 0; i < length; i++) {
    f->along[i + 1] = f->along[i] + graph_length(g, vertex_at(f, i), vertex_at(f, i + 1));
  }
  for (f->half = 1; f->half + 1 < length && 2 * f->along[f->half + 1] <= f->along[length];) {
    f->half++;
  }
  f->winding = e->subproblem->closed ? rate_winding(f, oracle) : RATIO_NONE;
  uint32_t landmarks = e->subproblem->tuning.small_tables ? 1 : FIRST_LANDMARKS;
  begin_pass(f, e, oracle, (length - f->half) / landmarks);
}

/* Moves the mark that keeps the two nearer to opposite. */
static void step(fold *f, distance_oracle *oracle) {
  uint32_t length = f->finder.length;
  bool is_behind = 2 * (f->along[f->second] - f->along[f->first]) <= f->along[length];
  uint32_t *mark =
      f->first == f->half || (f->second < length && is_behind) ? &f->second : &f->first;
  int64_t edge = f->along[*mark + 1] - f->along[*mark];
  bracket before = f->apart;
  ++*mark;
  f->apart = measure_marks(f, oracle);
  f->bound = ratio_min(f->bound, (lowdist_ratio){before.least + f->apart.least, edge});
  f->hope = ratio_min(f->hope, (lowdist_ratio){before.most + f->apart.most, edge});
  meter_spend(oracle->meter, 20);
}

static void end_pass(fold *f, engine *e, distance_oracle *oracle) {
  subproblem *sub = e->subproblem;
  e->gained = subproblem_raise(sub, f->bound, LOWDIST_REASON_CYCLE, f->finder.cycle,
                               f->finder.length + sub->closed);
  subproblem_explain(sub, &f->chain, f->bound);
  f->has_gained = e->gained;
  note_firing(sub->tuning, FIRED_WINDING, e->gained && sub->closed);
  if (f->stride > 1) {
    begin_pass(f, e, oracle, f->stride / REFINEMENT);
  } else {
    f->stride = 0;
  }
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  fold *f = e->state;
  if (f->along == NULL) {
    f->along = ARENA_NEW(&e->memory, int64_t, (size_t)oracle->graph->n + 1);
    f->row = ARENA_NEW(&e->memory, int64_t, oracle->graph->n);
    if (!cycle_finder_init(&f->finder, &e->memory, oracle->graph)) {
      return TURN_FINISHED;
    }
  }
  if (f->stride == 0) {
    take_new_loop(f, e, oracle);
  }
  lowdist_ratio lower = subproblem_bounds(e->subproblem).lower;
  uint64_t end = oracle->meter->ticks + ticks;
  while (f->stride != 0 && oracle->meter->ticks < end && !budget_stopped(e->subproblem->budget)) {
    if (!ratio_less(lower, f->hope)) {
      f->stride = 0;
    } else if (f->first < f->half || f->second < f->finder.length) {
      step(f, oracle);
    } else {
      end_pass(f, e, oracle);
      break;
    }
  }
  return f->stride == 0 && f->loops == MOST_LOOPS ? TURN_FINISHED : TURN_WORKED;
}

static void release(engine *e) { evidence_discard(&((fold *)e->state)->chain); }

const engine_kind fold_engine = {
    .id = ENGINE_FOLD,
    .state_size = sizeof(fold),
    .share = share,
    .turn = turn,
    .release = release,
};
