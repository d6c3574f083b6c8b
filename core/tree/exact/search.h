/* Shows that no tree on some points stays below a goal, or finds one that does.
 *
 * Some best tree is binary with the points at its leaves, if edges may have length 0. Every such
 * shape arises by hanging one point after another from an edge, and a subset never needs more
 * distortion than the whole. So the search inserts points, and drops a shape once a certificate
 * shows that it needs the goal. docs/soundness.md proves the three ways in which it uses a failure
 * again. */
#ifndef CORE_TREE_EXACT_SEARCH_H
#define CORE_TREE_EXACT_SEARCH_H

#include "core/portfolio/tuning.h"
#include "core/tree/exact/lemmas.h"
#include "core/tree/exact/witness.h"

typedef struct search search;

/* For a matrix of true distances of up to `most_points`, at most MOST_PLACED. NULL without memory.
 */
search *search_new(arena *memory, uint32_t most_points, solver_tuning tuning, rng random);
/* From the next start on, logs why each shape fails, for a proof of at most so many bytes. That
 * changes nothing in the search or its count of work. */
void search_keep_log(search *s, size_t most_bytes);
/* A finer one than the usual 1e-9 tells closer bounds apart, and may stall. */
void search_set_tolerance(search *s, double tolerance);

/* Starts from the points `first` and `second`. `activity` holds for each point how often it has
 * mattered, and is updated. It and the matrix must last as long as the search. */
void search_start(search *s, distance_matrix matrix, double *activity, uint32_t first,
                  uint32_t second, double goal);
/* Where the witness goes, by the rows of the matrix. There is none at first. */
shape_witness *search_witness(search *s);
/* What has been ruled out stays so under a lower goal. */
void search_lower_goal(search *s, double goal);

typedef enum {
  SEARCH_PAUSED,
  SEARCH_REFUTED,
  SEARCH_FOUND,   /* a shape below the goal. The search can go on once the goal is lowered */
  SEARCH_STALLED, /* at the end of floating point, or of memory */
} search_outcome;

search_outcome search_run(search *s, meter *meter, uint64_t until);

/* After SEARCH_FOUND: the shape, and its distortion. */
const basis *search_shape(const search *s);
/* After SEARCH_REFUTED: the exact bound, which is about the goal or more, and the points that force
 * it. */
lowdist_ratio search_bound(const search *s);
uint32_t search_obstruction(const search *s, uint32_t *points);
/* And if it keeps a log, the last lemma of that has three points or fewer. */
lemma_log *search_log(search *s);
/* An estimate of the share of the search that is done. */
double search_progress(const search *s);

#endif
