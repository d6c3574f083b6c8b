#include "core/line/march/rehearsal.h"

#include "core/line/witness.h"

#include <string.h>

static bool keep_state(march *m, memo_state *kept) {
  const memo_state *state = front_describe(&m->front);
  int64_t *words = state != NULL ? ARENA_NEW(&m->witness_memory, int64_t, state->size) : NULL;
  if (words != NULL) {
    *kept = *state;
    kept->words = memcpy(words, state->words, state->size * sizeof *words);
  }
  return words != NULL;
}

/* Fills one state for each depth from 1 on. False without memory. */
static bool walk_along(march *m, distance_oracle *oracle, const uint32_t *order, bool mirrored,
                       memo_state *states) {
  const front *f = &m->front;
  uint32_t n = f->graph->n;
  uint32_t at = mirrored ? n - 1 : 0;
  while (f->closed && order[at] != m->guide[0]) {
    at = (at + 1) % n;
  }
  bool enough = true;
  for (uint32_t depth = 0; enough && depth < n; depth++) {
    bool witness_goes_on = march_follow(m, oracle, order[at]);
    assert(witness_goes_on || f->memory->failed);
    enough = witness_goes_on && keep_state(m, &states[depth]);
    at = (at + (mirrored ? n - 1 : 1)) % n;
  }
  march_restart(m);
  return enough;
}

void march_rehearse(march *m, distance_oracle *oracle) {
  const front *f = &m->front;
  uint32_t n = f->graph->n;
  arena *memory = &m->witness_memory;
  arena_free(memory);
  m->witness_states = NULL;
  keyed *scratch = ARENA_NEW(memory, keyed, 2 * (size_t)n);
  memo_state *states = ARENA_NEW(memory, memo_state, 2 * (size_t)n);
  layout pushed;
  if (!layout_init(&pushed, memory, n) || memory->failed) {
    return;
  }
  witness_order(m->tuning.witness, NULL, n, scratch, pushed.order);
  if (layout_push(&pushed, oracle, f->closed) &&
      threshold_admits(f->threshold, pushed.distortion) &&
      walk_along(m, oracle, pushed.order, false, states) &&
      walk_along(m, oracle, pushed.order, true, states + n)) {
    m->witness_states = states;
  }
}

bool march_excludes_witness(const march *m) {
  if (m->witness_states == NULL) {
    return false;
  }
  const memo_state *state = &m->witness_states[m->front.depth - 1];
  uint64_t ticks = 0;
  return memo_covers(&m->failures, state, &ticks) ||
         memo_covers(&m->failures, state + m->front.graph->n, &ticks);
}
