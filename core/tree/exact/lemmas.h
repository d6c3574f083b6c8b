/* The reasons behind a search's conflicts, kept for a proof. A lemma says that no tree below the
 * bound has a certain shape on some points. It follows from a certificate, or from earlier lemmas:
 * one for each edge from which a further point could hang. */
#ifndef CORE_TREE_EXACT_LEMMAS_H
#define CORE_TREE_EXACT_LEMMAS_H

#include "core/proof/writer.h"
#include "core/tree/lengths/simplex.h"

#define MOST_PLACED 64 /* a set of points is one word */

typedef struct lemma lemma;

/* Start it from zero, with an arena and a limit. */
typedef struct {
  arena *memory;
  size_t most_bytes; /* of the proof */
  lemma *lemmas;     /* each after those that it follows from */
  int64_t *words;
  size_t count, word_count, lemma_room, word_room, swept_words;
  bool is_lost; /* for want of room. It then takes nothing until it is cleared */
  lowdist_proof_state loss;
} lemma_log;

/* Some points of a binary shape, whose points lie on its leaves and its root. */
typedef struct {
  const shape *tree;
  const uint32_t *order; /* depth first */
  uint64_t points;
} partial_shape;

static inline uint32_t last_lemma(const lemma_log *log) { return (uint32_t)log->count - 1; }

void lemmas_clear(lemma_log *log);
/* Adds the solver's last certificate. */
void lemmas_add_weights(lemma_log *log, simplex *solver, const basis *failed);
/* Adds that the point `hung` has no place. `by_edge` has a lemma for the edge above each node. */
void lemmas_add_cases(lemma_log *log, partial_shape part, uint32_t hung, const uint32_t *by_edge);

/* Calls `visit` on each lemma's number that the holder has, and lets it change the number. */
typedef void lemma_visit(lemma_log *log, uint32_t *number);
typedef void held_lemmas(void *holder, lemma_log *log, lemma_visit *visit);
/* Once the log has doubled, drops the lemmas that none of the holder's follows from. */
void lemmas_tidy(lemma_log *log, held_lemmas *held, void *holder);
/* Drops all that the last lemma does not follow from. */
void lemmas_conclude(lemma_log *log);
/* False without memory, and `to` is then as it was. */
bool lemmas_copy(lemma_log *to, const lemma_log *from);

/* Writes the steps of a concluded log. `vertices` has the input's vertex of each point. */
void lemmas_write(const lemma_log *log, const uint32_t *vertices, proof_writer *w);

#endif
