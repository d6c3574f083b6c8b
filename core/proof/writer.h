/* Writes the text of a proof (docs/proofs.md), once the search has stopped. A solver may try
 * several drafts, and the board keeps the last one that is ended. */
#ifndef CORE_PROOF_WRITER_H
#define CORE_PROOF_WRITER_H

#include "core/portfolio/board.h"

typedef struct {
  board *board;
  budget budget; /* what is left of the limits */
  meter meter;
  lowdist_ratio bound; /* of the draft */
  char *text;
  size_t size, room, limit;
  bool failed;                   /* the draft is lost, and further words are dropped */
  lowdist_proof_state shortfall; /* the first reason why a draft was lost */
} proof_writer;

static inline bool board_wants_proof(const board *b) { return b->proof_host != NULL; }

/* In bytes. */
static inline size_t proof_limit(const budget *budget) {
  return budget->settings.proof_limit != 0 ? budget->settings.proof_limit : LOWDIST_PROOF_LIMIT;
}

/* False if there is nothing to write: no proof is wanted, the solve was cancelled, or the bound is
 * 1, which needs no step. Otherwise close it. The struct must not be moved. */
bool proof_open(proof_writer *w, board *b);
/* Says on the board whether the proof has the board's bound, or why not. */
void proof_close(proof_writer *w);

/* Starts a draft with its header. */
void proof_begin(proof_writer *w, lowdist_ratio bound);
/* Starts a line. The next three add a word to it. */
void proof_step(proof_writer *w, const char *rule);
void proof_word(proof_writer *w, const char *word);
void proof_number(proof_writer *w, int64_t number);
void proof_vertex(proof_writer *w, uint32_t input_vertex);
/* Gives up the draft. */
void proof_fail(proof_writer *w, lowdist_proof_state why);
/* Hands the draft to the board. False if it was lost. */
bool proof_end(proof_writer *w);

#endif
