/* One connected component while it is being solved: what all engines and threads share. */
#ifndef CORE_LINE_SUBPROBLEM_H
#define CORE_LINE_SUBPROBLEM_H

#include "core/line/evidence.h"
#include "core/line/layout.h"
#include "core/line/threshold.h"
#include "core/line/tuning.h"

typedef struct subproblem subproblem;

/* How a subproblem tells the whole solve of its progress. Called under the subproblem's lock. */
typedef struct {
  void *context;
  void (*improved)(void *context, const subproblem *sub);
  void (*raised)(void *context, const subproblem *sub);
} subproblem_listener;

typedef struct {
  lowdist_ratio lower; /* holds for the whole input, so the subproblem need not get below it */
  lowdist_ratio upper;
  lowdist_ratio goal; /* the subproblem is done at this distortion: `lower`, or max_distortion */
} bounds;

/* Of the two exact searches for a whole graph, the one that does better on it. */
typedef enum { LEADER_UNKNOWN, LEADER_CLOSURE, LEADER_LEARNING } leader;

struct subproblem {
  const graph *graph;   /* numbered by distance from vertex 0, which is at a far end */
  bool closed;          /* the host is the cycle */
  lowdist_ratio wanted; /* max_distortion, or none */
  budget *budget;
  solver_tuning tuning;
  uint64_t round; /* of line.c's rounds over the components; it varies the random draws */
  subproblem_listener listener;
  dossier *dossier;       /* under the lock; NULL unless a proof is wanted */
  budget *dossier_budget; /* which outlives the subproblem's */
  uint32_t component;     /* its number, for the dossier */
  distance_table table;
  int64_t depth; /* on the cycle: the distance from the first vertex to the last */

  pthread_mutex_t lock; /* guards the next three */
  layout best;
  lowdist_ratio lower;
  lowdist_obstruction obstruction; /* empty if `lower` comes from another subproblem */
  _Atomic uint32_t stuck_at;       /* a vertex, plus 1, that the march cannot get past */
  _Atomic leader last_winner;      /* of a rung that took some work */
  _Atomic bool easy_end;           /* the side of a race (race.h) that the ladder finds easier */
  _Atomic bool done;               /* `best` meets the goal, or `lower` shows that nothing can */
};

/* Every length is 1, so every distortion that matters is an integer. */
static inline bool subproblem_is_unit(const subproblem *sub) { return sub->graph->longest == 1; }

static inline bool subproblem_has_table(const subproblem *sub) {
  return atomic_load(&sub->table.ready);
}

/* Whether loops are likelier to decide than crowds: the mean degree is low for the size. */
static inline bool subproblem_is_sparse(const subproblem *sub) {
  uint64_t n = sub->graph->n;
  return graph_arc_count(sub->graph) <= MIN(5 + n / 32, 20) * n;
}

static inline bool subproblem_is_tree(const subproblem *sub) {
  return graph_arc_count(sub->graph) == 2 * (sub->graph->n - 1);
}

/* Whether every bound for the line holds. A layout of a tree on the cycle can be unrolled: no edge
 * grows, and no two vertices come closer. */
static inline bool subproblem_unrolls(const subproblem *sub) {
  return !sub->closed || subproblem_is_tree(sub);
}

/* What a layout must meet to be of use: below the best, and within max_distortion. */
threshold subproblem_improvement(const subproblem *sub, const bounds *now);
/* The threshold that admits the same pushed layouts as "at most `ratio`". Without lengths that is
 * "below the next integer", whose refutation proves that integer as a bound. */
threshold subproblem_at_most(const subproblem *sub, lowdist_ratio ratio);

/* Whether the gap is so small that the next question from below is the one from above. */
bool subproblem_is_close(const subproblem *sub, const bounds *now);

leader subproblem_leader(const subproblem *sub);
void subproblem_note_win(subproblem *sub, leader winner, uint64_t ticks);

/* A stride is a fraction of the lower bound, counted in parts of 1 / STRIDE_UNIT. */
#define STRIDE_UNIT 1024
/* The next question on the way up from the lower bound: about one stride above it, and strictly
 * above it in any case, so that a refutation always raises it. */
threshold subproblem_step_above(const subproblem *sub, lowdist_ratio lower, unsigned stride);

/* The caller has set the fields before `table`. The caller then fills `best`. */
bool subproblem_init(subproblem *sub, arena *memory, lowdist_ratio lower);
void subproblem_free(subproblem *sub);

bounds subproblem_bounds(subproblem *sub);
void subproblem_copy_best(subproblem *sub, layout *copy);

/* Keeps a rated layout if it is the best. Returns whether it was. */
bool subproblem_offer(subproblem *sub, const layout *l);
/* Keeps a bound that the distances among `vertices` force, if it is higher or needs fewer vertices.
 * NULL names all of them. Returns whether it is higher. */
bool subproblem_raise(subproblem *sub, lowdist_ratio bound, lowdist_reason reason,
                      const uint32_t *vertices, uint32_t count);
/* The same for a bound that was proved for the line, whatever the host. No two of the vertices are
 * further apart than `diameter`. `vertices` must have room for two more. */
bool subproblem_raise_line(subproblem *sub, lowdist_ratio bound, lowdist_reason reason,
                           uint32_t *vertices, uint32_t count, int64_t diameter);
/* What such a bound proves for the subproblem's host. */
lowdist_ratio subproblem_carried(const subproblem *sub, lowdist_ratio bound, int64_t diameter);

/* Empty evidence, which takes items only if a proof is wanted. Hand it over with the bound that it
 * shows; a bound without any is found again by the engines that give some. */
static inline evidence subproblem_evidence(const subproblem *sub, evidence_kind kind) {
  return (evidence){kind, sub->dossier != NULL, arena_on(sub->dossier_budget), .scale = 1};
}
void subproblem_explain(subproblem *sub, evidence *e, lowdist_ratio bound);

/* Copies the ends of the worst edge, and one vertex of the obstruction chosen by `pick`. */
void subproblem_hot_spots(subproblem *sub, uint64_t pick, uint32_t spots[3]);

#endif
