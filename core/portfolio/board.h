/* The best embedding and the best lower bound of one solve. Solvers publish to it from any thread;
 * it ends the solve when the question is settled, and measures whatever leaves the library. */
#ifndef CORE_PORTFOLIO_BOARD_H
#define CORE_PORTFOLIO_BOARD_H

#include "core/portfolio/embedding_copy.h"

/* lowdist_measure, or a check that is as exact on expansion and on whether a pair is contracted.
 * The board is handed it, so that no solver's code can reach it. */
typedef lowdist_status (*embedding_measure)(const lowdist_problem *problem,
                                            const lowdist_settings *limits,
                                            const lowdist_embedding *embedding,
                                            lowdist_measurement *measurement);

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, grouped by meaning
typedef struct {
  const lowdist_problem *problem;
  budget *budget;
  embedding_measure measure;
  /* Gives lowdist_result.mean_stretch for an embedding that has passed. May be NULL. */
  double (*mean_stretch)(const void *context, const lowdist_embedding *embedding,
                         lowdist_ratio distortion);
  const void *mean_context;
  uint32_t tolerance;   /* the bounds meet within 1 in so many; 0 if they must be equal */
  pthread_mutex_t lock; /* guards the next four */
  arena memory;
  lowdist_result best;
  embedding_copy best_copy; /* holds best.embedding */
  bool is_replaced;         /* by one of the same distortion, since it was last shown */

  /* The caller's thread alone uses these, so that measuring holds no lock. */
  lowdist_result shown;
  embedding_copy shown_copy, candidate; /* the last that passed, and one being measured */
  /* For their hosts. Like the memory of measuring it is not counted, so that a limit cannot take an
   * embedding away once it has been kept. */
  arena shown_memory;

  /* The caller's start in a host graph, mended, for the heuristics. Its places are NULL if none. */
  lowdist_embedding start;
  lowdist_ratio start_distortion;

  /* The caller's thread writes this, through core/proof/writer.h. */
  lowdist_proof proof;
  const char *proof_host; /* the kind of host in a proof's header; NULL unless one is wanted */

  lowdist_ratio witness_distortion; /* none, but in the checking build */
  double next_report;
  double measuring_seconds; /* what the last measurement took */
  double expected_seconds;  /* what the next may take all the same */
  bool large;
  _Atomic bool changed;
  _Atomic bool settled;
  bool faulty;
} board;

lowdist_status board_init(board *b, const lowdist_problem *problem, budget *budget,
                          embedding_measure measure);
/* Keeps this much of the time limit for measuring, however quick the embeddings so far were. */
void board_expect_measuring(board *b, double seconds);
void board_free(board *b);

/* Keeps a copy of a non-contracting embedding of the input's vertices, and of any host that it
 * carries, if it is the best. Without memory for that host it stops the solve instead. */
void board_offer(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion);
/* The same, but it also takes the place of an embedding that is just as good. */
void board_replace(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion);
/* Takes the best embedding's place for its lower mean stretch. Needs a distortion within
 * board_polishing_room. */
void board_take_polished(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion);
/* Keeps a proved bound if it is higher, or as high with fewer vertices. "None" says that no
 * embedding exists. The obstruction names input vertices in any order, and is copied. */
void board_raise(board *b, lowdist_ratio bound, const lowdist_obstruction *obstruction);

/* The core of the final obstruction, with its vertices in any order. */
void board_set_core(board *b, const lowdist_core *core);

/* None until there is an embedding. */
lowdist_ratio board_upper(board *b);
lowdist_ratio board_lower(board *b);

/* Once the solve has stopped: whether the finishing steps are to be taken. */
bool board_wants_polish(const board *b);
/* Likewise, the distortion within which to seek a lower mean stretch. None if
 * that is not wanted, or of no use. */
lowdist_ratio board_polishing_room(board *b);

/* Whether a lower bound shows a distortion to be optimal. */
bool board_bounds_meet(const board *b, lowdist_ratio lower, lowdist_ratio upper);

/* Whether the bounds meet, or max_distortion is decided. From then on the budget is stopped. */
static inline bool board_settled(const board *b) { return atomic_load(&b->settled); }

/* Measures the best embedding and hands the result over. */
lowdist_status board_finish(board *b, lowdist_result *result);

#endif
