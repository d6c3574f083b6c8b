#include "core/tree/exact/lemmas.h"

#include "core/base/checking.h"
#include "core/proof/step_log.h"

#include <stdlib.h>
#include <string.h>

#define FORK MOST_PLACED
#define MOST_NODES (2 * MOST_PLACED)
#define MOST_LEMMA_WORDS (MOST_NODES / 8 + MOST_NODES + 1)
#define LEAST_SWEPT_WORDS (CHECKING ? 100 : 100000)
#define BYTES_PER_WORD 8 /* of the text, roughly */

/* Its first words hold the shape, a byte a node: a point, or FORK and then its two branches. The
 * items follow: the certificate's pairs, or a lemma for the edge above each node from the third. */
struct lemma {
  size_t first_word;
  uint32_t mark; /* 0 between two passes over the log */
  uint8_t node_count, item_count;
  uint8_t hung; /* the further point, or FORK with a certificate */
};

static uint8_t *nodes_of(const lemma_log *log, const lemma *l) {
  return (uint8_t *)(log->words + l->first_word);
}

static int64_t *items_of(const lemma_log *log, const lemma *l) {
  return log->words + l->first_word + (l->node_count + 7) / 8;
}

static size_t words_of(const lemma *l) { return (size_t)(l->node_count + 7) / 8 + l->item_count; }

static uint32_t premise_count(const lemma *l) { return l->hung != FORK ? l->item_count : 0; }

typedef struct {
  uint32_t u, v;
  int64_t weight;
} whole_pair;

/* A pair's item has its weight above its two points. */
#define POINT_PAIRS ((int64_t)MOST_PLACED * MOST_PLACED)

static int64_t item_of(whole_pair pair) {
  return pair.weight * POINT_PAIRS + (int64_t)pair.u * MOST_PLACED + pair.v;
}

static whole_pair pair_of(int64_t item) {
  uint32_t ends = (uint32_t)((uint64_t)item % POINT_PAIRS);
  return (whole_pair){ends / MOST_PLACED, ends % MOST_PLACED, (item - ends) / POINT_PAIRS};
}

void lemmas_clear(lemma_log *log) {
  log->count = log->word_count = log->swept_words = 0;
  log->is_lost = false;
}

/* A refusal costs the proof, and leaves the arena's other users to go on. */
static bool reserve(lemma_log *log, size_t count, size_t word_count) {
  bool had_failed = log->memory->failed;
  bool ok = ARENA_RESERVE(log->memory, log->lemmas, log->lemma_room, count) &&
            ARENA_RESERVE(log->memory, log->words, log->word_room, word_count);
  log->memory->failed = had_failed;
  return ok;
}

static void lose(lemma_log *log, lowdist_proof_state why) {
  log->is_lost = true;
  log->loss = why;
}

static bool lies_on(partial_shape part, uint32_t node) {
  uint32_t point = part.tree->point[node];
  return point != NO_POINT && (part.points >> point & 1) != 0;
}

/* Adds a lemma with its shape, or gives NULL. `origin` gets the tree's node for each of its own. */
static lemma *begin_lemma(lemma_log *log, partial_shape part, uint32_t hung, uint32_t *origin) {
  if (!log->is_lost && !reserve(log, log->count + 1, log->word_count + MOST_LEMMA_WORDS)) {
    lose(log, LOWDIST_PROOF_NO_MEMORY);
  }
  if (log->is_lost) {
    return NULL;
  }
  const shape *tree = part.tree;
  uint32_t sides[MOST_NODES] = {0}; /* of a node: its own point, and its branches that have one */
  for (uint32_t i = tree->count; i-- > 0;) {
    uint32_t v = part.order[i];
    sides[v] += lies_on(part, v);
    if (i > 0) {
      sides[tree->parent[v]] += sides[v] > 0;
    }
  }
  lemma *added = &log->lemmas[log->count++];
  *added = (lemma){log->word_count, .hung = (uint8_t)hung};
  uint8_t *nodes = nodes_of(log, added);
  for (uint32_t i = 0; i < tree->count; i++) {
    uint32_t v = part.order[i];
    if (sides[v] == 2) {
      origin[added->node_count] = v;
      nodes[added->node_count++] = FORK;
    }
    if (lies_on(part, v)) {
      origin[added->node_count] = v;
      nodes[added->node_count++] = (uint8_t)tree->point[v];
    }
  }
  return added;
}

void lemmas_add_weights(lemma_log *log, simplex *solver, const basis *failed) {
  const certificate *proof = &solver->proof;
  const uint32_t *point = failed->tree.point;
  partial_shape part = {&failed->tree, solver->order, 0};
  for (const weighted_pair *p = proof->pairs; p < proof->pairs + proof->count; p++) {
    part.points |= UINT64_C(1) << point[p->u] | UINT64_C(1) << point[p->v];
  }
  uint32_t origin[MOST_NODES];
  lemma *added = begin_lemma(log, part, FORK, origin);
  if (added == NULL) {
    return;
  }
  int64_t *items = items_of(log, added);
  simplex_weights(solver, failed, items);
  for (uint32_t i = 0; i < proof->count; i++) {
    items[i] = item_of((whole_pair){point[proof->pairs[i].u], point[proof->pairs[i].v], items[i]});
  }
  added->item_count = (uint8_t)proof->count;
  log->word_count += words_of(added);
}

void lemmas_add_cases(lemma_log *log, partial_shape part, uint32_t hung, const uint32_t *by_edge) {
  uint32_t origin[MOST_NODES];
  lemma *added = begin_lemma(log, part, hung, origin);
  if (added == NULL) {
    return;
  }
  for (uint32_t i = 2; i < added->node_count; i++) {
    items_of(log, added)[added->item_count++] = by_edge[origin[i]];
  }
  log->word_count += words_of(added);
}

static void mark_wanted(lemma_log *log, uint32_t *number) { log->lemmas[*number].mark = 1; }

static void renumber(lemma_log *log, uint32_t *number) { *number = log->lemmas[*number].mark - 1; }

/* A lemma that stays is marked with its new number plus 1, and all move once those are known. */
static void sweep(lemma_log *log, held_lemmas *held, void *holder) {
  held(holder, log, mark_wanted);
  for (size_t i = log->count; i-- > 0;) {
    const lemma *l = &log->lemmas[i];
    for (uint32_t j = 0; l->mark != 0 && j < premise_count(l); j++) {
      log->lemmas[items_of(log, l)[j]].mark = 1;
    }
  }
  uint32_t kept = 0;
  for (lemma *l = log->lemmas; l < log->lemmas + log->count; l++) {
    l->mark = l->mark != 0 ? ++kept : 0;
    for (uint32_t j = 0; l->mark != 0 && j < premise_count(l); j++) {
      items_of(log, l)[j] = log->lemmas[items_of(log, l)[j]].mark - 1;
    }
  }
  held(holder, log, renumber);
  log->word_count = 0;
  for (const lemma *l = log->lemmas; l < log->lemmas + log->count; l++) {
    if (l->mark != 0) {
      lemma *moved = &log->lemmas[l->mark - 1];
      memmove(log->words + log->word_count, nodes_of(log, l), words_of(l) * sizeof *log->words);
      *moved = (lemma){log->word_count, 0, l->node_count, l->item_count, l->hung};
      log->word_count += words_of(moved);
    }
  }
  log->count = kept;
  log->swept_words = log->word_count;
  if (log->word_count > log->most_bytes / BYTES_PER_WORD) {
    lose(log, LOWDIST_PROOF_TOO_LARGE);
  }
}

void lemmas_tidy(lemma_log *log, held_lemmas *held, void *holder) {
  if (!log->is_lost && log->word_count > 2 * log->swept_words + LEAST_SWEPT_WORDS) {
    sweep(log, held, holder);
  }
}

static void hold_one(void *number, lemma_log *log, lemma_visit *visit) { visit(log, number); }

void lemmas_conclude(lemma_log *log) {
  if (!log->is_lost) {
    sweep(log, hold_one, &(uint32_t){last_lemma(log)});
  }
}

bool lemmas_copy(lemma_log *to, const lemma_log *from) {
  if (!reserve(to, from->count, from->word_count)) {
    return false;
  }
  to->count = from->count;
  to->word_count = from->word_count;
  memcpy(to->lemmas, from->lemmas, to->count * sizeof *to->lemmas);
  memcpy(to->words, from->words, to->word_count * sizeof *to->words);
  return true;
}

/* Writes the points that the lemmas use, and stores the number that each has among them. */
static void write_points(const lemma_log *log, const uint32_t *vertices, uint8_t *number_of,
                         proof_writer *w) {
  bool is_used[FORK + 1] = {false};
  for (const lemma *l = log->lemmas; l < log->lemmas + log->count; l++) {
    is_used[l->hung] = true;
    for (uint32_t i = 0; i < l->node_count; i++) {
      is_used[nodes_of(log, l)[i]] = true;
    }
  }
  proof_step(w, "points");
  for (uint8_t point = 0, count = 0; point < MOST_PLACED; point++) {
    if (is_used[point]) {
      number_of[point] = count++;
      proof_vertex(w, vertices[point]);
    }
  }
}

static void add_pairs(step_log *steps, const int64_t *items, uint32_t count,
                      const uint8_t *number_of) {
  int64_t divisor = 0;
  for (uint32_t i = 0; i < count; i++) {
    for (int64_t rest = llabs(pair_of(items[i]).weight); rest != 0;) {
      divisor %= rest;
      SWAP(int64_t, divisor, rest);
    }
  }
  for (uint32_t i = 0; i < count && divisor > 0; i++) {
    whole_pair pair = pair_of(items[i]);
    step_log_number(steps, number_of[pair.u]);
    step_log_number(steps, number_of[pair.v]);
    step_log_number(steps, pair.weight / divisor);
  }
}

static void add_step(step_log *steps, const lemma_log *log, const lemma *l,
                     const uint8_t *number_of) {
  step_log_begin(steps, l->hung == FORK ? "weights" : "cases", true);
  step_log_own_slot(steps);
  for (const uint8_t *node = nodes_of(log, l); node < nodes_of(log, l) + l->node_count; node++) {
    if (*node == FORK) {
      step_log_word(steps, "*");
    } else {
      step_log_number(steps, number_of[*node]);
    }
  }
  if (l->hung == FORK) {
    add_pairs(steps, items_of(log, l), l->item_count, number_of);
    return;
  }
  step_log_number(steps, number_of[l->hung]);
  for (uint32_t i = 0; i < l->item_count; i++) {
    step_log_slot_of(steps, (uint32_t)items_of(log, l)[i]);
  }
}

/* Only a lemma that was a conflict at the time needs a slot, and a search has fewer places for
 * conflicts than the checker has slots. */
void lemmas_write(const lemma_log *log, const uint32_t *vertices, proof_writer *w) {
  uint8_t number_of[MOST_PLACED] = {0};
  write_points(log, vertices, number_of, w);
  step_log steps = step_log_on(&w->budget, w);
  for (const lemma *l = log->lemmas; l < log->lemmas + log->count; l++) {
    add_step(&steps, log, l, number_of);
  }
  step_log_write(&steps, w, NULL);
  step_log_free(&steps);
}
