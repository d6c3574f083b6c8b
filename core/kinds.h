/* The one table of the kinds of host. The entry points of lowdist.h know them only through it. */
#ifndef CORE_KINDS_H
#define CORE_KINDS_H

#include "core/measure/edge_distances.h"
#include "core/portfolio/board.h"
#include "core/portfolio/tuning.h"

/* Each function gets a problem whose graph is valid. */
typedef struct {
  bool takes_scale;     /* the problem's host_scale and free_scale apply */
  bool needs_shrinking; /* `solve` leaves needless vertices in its obstructions */
  uint32_t tolerance;   /* as in `board` */
  /* Its word in a proof's header. If there is one, `solve` writes through core/proof/writer.h. */
  const char *proof_host;
  /* Checks the fields of the problem that only this kind reads. May be NULL. */
  lowdist_status (*validate)(const lowdist_problem *problem);
  /* Publishes embeddings and bounds on the board until its budget stops. */
  lowdist_status (*solve)(board *b, solver_tuning tuning);
  /* From core/measure/, which shares no logic with `solve`. */
  lowdist_status (*measure)(const lowdist_problem *problem, const lowdist_embedding *embedding,
                            meter *meter, lowdist_measurement *measurement);
  /* Also from there: adds each edge's stretch, at a scale of 1. May be NULL. */
  lowdist_status (*add_stretches)(const lowdist_problem *problem,
                                  const lowdist_embedding *embedding, allowance *limit,
                                  stretch_sum *sum);
  /* A cheaper `measure` for the board, which may give a contraction below 1 as 1, and about how
   * long that takes at most. Both may be NULL. */
  lowdist_status (*check)(const lowdist_problem *problem, const lowdist_embedding *embedding,
                          meter *meter, lowdist_measurement *measurement);
  double (*check_seconds)(const lowdist_graph *input);
  /* As lowdist_pack. NULL if an order says too little about this host. */
  lowdist_status (*pack)(const lowdist_problem *problem, const uint32_t *order, meter *meter,
                         lowdist_embedding *embedding);
} host_kind;

/* NULL if the problem names no known kind. */
const host_kind *host_kind_of(const lowdist_problem *problem);

/* Whether a caller's embedding has places, and a scale that is positive or none. */
static inline bool embedding_is_given(const lowdist_embedding *embedding) {
  lowdist_ratio scale = embedding->scale;
  return embedding->places != NULL && (scale.den == 0 || (scale.den > 0 && scale.num > 0));
}

#endif
