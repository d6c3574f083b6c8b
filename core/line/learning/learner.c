#include "core/line/learning/learner.h"

#include "core/line/witness.h"

#include <string.h>

/* Mirror pairs to try, for the first question and for later ones. */
#define FIRST_MIRRORS 8
#define LATER_MIRRORS 3
/* In conflicts. A cleanup forgets the lemmas that have not been used since the one before. */
#define RESTART_EVERY 200
#define CLEANUP_EVERY 4000
/* Guesses that go this deep without a conflict will not find one in time. */
#define MOST_SAVED_BYTES ((size_t)64 << 20)
#define BYTES_PER_PAIR 23

bool learner_init(learner *l, arena *memory, const distance_oracle *oracle, solver_tuning tuning,
                  rng random) {
  *l = (learner){.tuning = tuning, .random = random};
  uint32_t n = oracle->graph->n;
  /* Other engines need memory as they go, and end if there is none. */
  size_t bytes_left = budget_bytes_left(oracle->meter->budget);
  l->most_saved_bytes = MIN(MOST_SAVED_BYTES, bytes_left / 16);
  if ((size_t)n * n * BYTES_PER_PAIR > bytes_left / 3) {
    return false;
  }
  l->witness = has_witness(tuning) ? ARENA_NEW(memory, int64_t, n) : NULL;
  return trail_init(&l->trail, memory, oracle) && lemmas_init(&l->lemmas, &l->trail.chains) &&
         analysis_init(&l->analysis, &l->trail, &l->lemmas) &&
         guesses_init(&l->guesses, &l->trail.chains) && layout_init(&l->found, memory, n) &&
         facts_init(&l->facts, memory, oracle, uses_rule(tuning, RULE_TWINS));
}

void learner_prefer(learner *l, const int64_t *place) {
  chains *c = &l->trail.chains;
  order mirror = l->facts.mirror;
  bool turned = place[left_of(mirror)] > place[right_of(mirror)];
  for (uint32_t right = 0; right < c->n; right++) {
    for (uint32_t left = 0; left < c->n; left++) {
      l->trail.preferred[cell_of(c, order_of(left, right))] =
          (place[left] < place[right]) != turned;
    }
  }
  c->ticks += (uint64_t)c->n * c->n / 4;
}

static void find_witness(learner *l, distance_oracle *oracle) {
  uint32_t n = oracle->graph->n;
  keyed *scratch = ARENA_NEW(l->trail.chains.memory, keyed, 2 * (size_t)n);
  l->has_witness = scratch != NULL;
  if (l->has_witness) {
    witness_order(l->tuning.witness, NULL, n, scratch, l->found.order);
    l->has_witness =
        layout_push(&l->found, oracle, false) && threshold_admits(l->asked, l->found.distortion);
    memcpy(l->witness, l->found.place, n * sizeof *l->witness);
  }
  arena_release(l->trail.chains.memory, scratch);
}

static bool witness_breaks(const learner *l, const number_list *lemma) {
  bool all = l->has_witness;
  for (size_t i = 0; i < lemma->count && all; i++) {
    all = l->witness[left_of(lemma->items[i])] < l->witness[right_of(lemma->items[i])];
  }
  return all;
}

bool learner_ask(learner *l, distance_oracle *oracle, threshold t) {
  assert(threshold_admits(t, (lowdist_ratio){1, 1}));
  l->asked = t;
  l->stage = STAGE_EDGES;
  l->mirrors_left = l->facts.mirror == NO_ORDER ? FIRST_MIRRORS : LATER_MIRRORS;
  l->facts.settled_by_mirror = 0;
  l->next_restart = l->last_cleanup = 0;
  lemmas_reset(&l->lemmas, &l->trail.chains);
  analysis_clear(&l->analysis);
  if (has_witness(l->tuning)) {
    find_witness(l, oracle);
  }
  return trail_reset(&l->trail, oracle, t, l->tuning.small_tables);
}

static void back_to(learner *l, uint32_t level) {
  trail_back_to(&l->trail, level);
  l->lemmas.applied = MIN(l->lemmas.applied, l->trail.count);
}

/* The steps below are false after a contradiction, and without memory. */

static bool begin_search(learner *l) {
  l->stage = STAGE_SEARCH;
  order mirror = l->facts.mirror;
  if (l->has_witness) {
    facts_impose(&l->facts, l->witness, l->trail.chains.n);
  }
  note_firing(l->tuning, FIRED_TWINS, l->facts.has_twins);
  note_firing(l->tuning, FIRED_MIRROR, mirror != NO_ORDER);
  return mirror == NO_ORDER || trail_holds(&l->trail, mirror) ||
         trail_add(&l->trail, mirror, (reason){BY_ASSUMPTION, 0});
}

static order present_guess(const trail *t) { return t->entries[t->levels[0].entries].order; }

/* Each pair is tried as a guess, and the last question's first. Nothing is learned meanwhile. */
static bool try_mirror(learner *l) {
  trail *t = &l->trail;
  if (t->level > 0) {
    facts_rate_mirror(&l->facts, &t->chains, present_guess(t));
    back_to(l, 0);
  }
  if (l->mirrors_left == 0 || !uses_rule(l->tuning, RULE_MIRROR)) {
    return begin_search(l);
  }
  bool again = l->mirrors_left-- == LATER_MIRRORS && l->facts.mirror != NO_ORDER &&
               l->facts.settled_by_mirror == 0;
  order pair = again ? l->facts.mirror : facts_draw_mirror(&l->facts, &t->chains, &l->random);
  return !chains_leave_open(&t->chains, pair) || trail_guess(t, pair);
}

/* False if the orders go round in a circle. The chains might miss one whose orders have each been
 * passed over for the others. */
static bool rank_vertices(chains *c, uint32_t *rank, uint32_t *in_order) {
  bool taken[CHAINS_MAX] = {0};
  for (uint32_t v = 0; v < c->n; v++) {
    rank[v] = 0;
    for (uint32_t u = 0; u < c->n; u++) {
      rank[v] += u != v && chains_cap(c, order_of(u, v)) < 0;
    }
    if (taken[rank[v]]) {
      return false;
    }
    taken[rank[v]] = true;
    in_order[rank[v]] = v;
  }
  c->ticks += (uint64_t)c->n * c->n / 2;
  return true;
}

/* Every pair is in order. The chains then fit all edges, unless rounding hides that one is too long
 * for what lies between its ends. */
static bool check_layout(learner *l, distance_oracle *oracle, verdict *said) {
  chains *c = &l->trail.chains;
  layout *found = &l->found;
  uint32_t rank[CHAINS_MAX];
  if (!rank_vertices(c, rank, found->order)) {
    *said = SEARCH_NO_MEMORY; /* which ends the engine without a verdict */
    return true;
  }
  if (!layout_push(found, oracle, false)) {
    return true;
  }
  if (threshold_admits(l->asked, found->distortion)) {
    *said = SEARCH_FOUND;
    return true;
  }
  uint32_t first = MIN(rank[found->worst[0]], rank[found->worst[1]]);
  uint32_t last = MAX(rank[found->worst[0]], rank[found->worst[1]]);
  trail_reject(&l->trail, found->order + first, last - first + 1);
  return false;
}

static bool go_on(learner *l, distance_oracle *oracle, verdict *said) {
  trail *t = &l->trail;
  uint32_t conflicts = l->analysis.conflicts;
  bool tiny = l->tuning.small_tables;
  if (conflicts >= l->next_restart) {
    l->next_restart = conflicts + (tiny ? 3 : RESTART_EVERY);
    back_to(l, 0);
    if (conflicts >= l->last_cleanup + (tiny ? 4 + conflicts / 4 : CLEANUP_EVERY + conflicts / 8)) {
      if (l->log != NULL) {
        lemma_log_facts(l->log, t, &l->lemmas);
      }
      analysis_settle_facts(&l->analysis);
      lemmas_forget(&l->lemmas, t, l->last_cleanup);
      l->last_cleanup = conflicts;
    }
  }
  if (chains_saved_bytes(&t->chains) > l->most_saved_bytes) {
    *said = SEARCH_NO_MEMORY;
    return true;
  }
  order guess = guesses_next(&l->guesses, t);
  return guess != NO_ORDER ? trail_guess(t, guess) : check_layout(l, oracle, said);
}

static bool take_step(learner *l, distance_oracle *oracle, verdict *said) {
  trail *t = &l->trail;
  if (l->lemmas.applied < t->count) {
    return lemmas_apply(&l->lemmas, t);
  }
  if (t->chains.queued > 0) {
    return trail_follow_row(t);
  }
  if (l->stage == STAGE_EDGES) {
    l->stage = STAGE_MIRROR;
    return facts_add_twins(&l->facts, t);
  }
  return l->stage == STAGE_MIRROR ? try_mirror(l) : go_on(l, oracle, said);
}

static bool resolve_conflict(learner *l, verdict *said) {
  trail *t = &l->trail;
  if (l->stage == STAGE_MIRROR && t->level > 0) {
    l->facts.mirror = present_guess(t);
    back_to(l, 0);
    return begin_search(l);
  }
  uint32_t level = analysis_learn(&l->analysis);
  const number_list *learned = &l->analysis.learned;
  if (t->chains.memory->failed) {
    return false;
  }
  assert_costly(!witness_breaks(l, learned));
  uint32_t step = l->log != NULL
                      ? lemma_log_conflict(l->log, t, &l->lemmas, learned->items, learned->count)
                      : 0;
  if (learned->count == 0) {
    *said = SEARCH_REFUTED;
    return true;
  }
  guesses_note_conflict(&l->guesses, &l->analysis);
  back_to(l, level);
  reason why = {BY_ASSUMPTION, 0};
  if (learned->count > 1) {
    why = (reason){BY_LEMMA, lemmas_add(&l->lemmas, &t->chains, learned->items,
                                        (uint32_t)learned->count, l->analysis.conflicts)};
    if (why.at != 0) {
      lemma_at(&l->lemmas, why.at)->step = step;
    }
    note_firing(l->tuning, FIRED_LEMMA, true);
  }
  return trail_add(t, reversed(learned->items[0]), why);
}

verdict learner_run(learner *l, distance_oracle *oracle) {
  chains *c = &l->trail.chains;
  verdict said = SEARCH_PAUSED;
  for (bool going = true; going && said == SEARCH_PAUSED; c->ticks = 0) {
    bool consistent = take_step(l, oracle, &said);
    while (!consistent && !c->memory->failed) {
      consistent = resolve_conflict(l, &said);
    }
    said = c->memory->failed ? SEARCH_NO_MEMORY : said;
    going = meter_spend(oracle->meter, c->ticks + 1);
  }
  return said;
}

/* Some best layout of the involved vertices has integer places, and breaks the cap of an edge
 * between two of them by at least 1. */
lowdist_ratio learner_conclude(const learner *l, const distance_oracle *oracle, uint32_t *vertices,
                               uint32_t *count) {
  const bool *involved = l->analysis.involved;
  lowdist_ratio bound = RATIO_NONE;
  *count = 0;
  for (uint32_t v = 0; v < oracle->graph->n; v++) {
    vertices[*count] = v;
    *count += involved[v];
    FOR_ARCS(a, oracle->graph, v) {
      if (involved[v] && involved[a->to]) {
        int64_t distance = distance_row(oracle, v)[a->to];
        bound = ratio_min(bound, (lowdist_ratio){threshold_cap(l->asked, distance) + 1, distance});
      }
    }
  }
  assert(bound.den > 0 && !threshold_admits(l->asked, bound));
  return bound;
}
