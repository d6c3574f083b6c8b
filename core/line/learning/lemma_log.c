#include "core/line/learning/lemma_log.h"

#define NO_STEP UINT32_MAX

/* The step that is being logged. */
typedef struct {
  lemma_log *log;
  trail *trail;
  const lemmas *lemmas;
  uint32_t step;
} logging;

void lemma_log_restart(lemma_log *log, budget *budget, const graph *g) {
  step_log_free(&log->steps);
  *log = (lemma_log){step_log_beside_search(budget), g->longest == 1, .next_fact = NO_STEP};
}

static bool has_room(lemma_log *log, const trail *t) {
  arena *memory = &log->steps.memory;
  log->steps.failed = log->steps.failed ||
                      !ARENA_RESERVE(memory, log->entries, log->entry_room, (size_t)t->count + 1) ||
                      !ARENA_RESERVE(memory, log->met, log->met_room, 2 * (size_t)t->count + 1);
  for (; log->entry_count < t->count && !log->steps.failed; log->entry_count++) {
    log->entries[log->entry_count] = (logged_entry){NO_STEP, 0};
  }
  return !log->steps.failed;
}

static uint32_t entry_of(const trail *t, order o) { return t->entry_at[cell_of(&t->chains, o)]; }

static logging begin_lemma(lemma_log *log, trail *t, const lemmas *all, const order *orders,
                           size_t count) {
  static const char rule[] = "lemma";
  logging l = {log, t, all, step_log_begin(&log->steps, rule, count == 0)};
  step_log_own_slot(&log->steps);
  step_log_number(&log->steps, (int64_t)count);
  for (size_t i = 0; i < count; i++) {
    step_log_number(&log->steps, left_of(orders[i]));
    step_log_number(&log->steps, right_of(orders[i]));
  }
  log->met_count = 0;
  return l;
}

static void meet(const logging *l, order o) {
  lemma_log *log = l->log;
  uint32_t entry = entry_of(l->trail, o);
  logged_entry *known = &log->entries[entry];
  l->trail->chains.ticks += 4;
  if (known->seen_in == l->step + 1) {
    return;
  }
  known->seen_in = l->step + 1;
  if (l->trail->entries[entry].level > 0) {
    log->met[log->met_count++] = (keyed){entry, entry};
  } else if (known->step != NO_STEP) {
    step_log_needs(&log->steps, known->step);
  }
}

static void meet_premises(const logging *l, reason why, order forced) {
  if (why.kind == BY_LEMMA) {
    const lemma *used = lemma_at(l->lemmas, why.at);
    for (uint32_t i = 0; i < used->count; i++) {
      if (used->orders[i] != reversed(forced)) {
        meet(l, used->orders[i]);
      }
    }
  } else if (why.kind == BY_CHAIN) {
    const uint16_t *chain = l->trail->hops + why.at;
    for (unsigned i = 2; i <= chain[0]; i++) {
      if (chain[i] >= HOP_BY_ORDER) {
        meet(l, order_of(chain[i] % HOP_BY_ORDER, chain[i - 1] % HOP_BY_ORDER));
      }
    }
  }
}

/* Without lengths, no run of edges is tighter than the cap of its two ends. */
static bool is_named(const lemma_log *log, const uint16_t *chain, unsigned i) {
  return !log->is_unit || i == 1 || i == chain[0] || MAX(chain[i], chain[i + 1]) >= HOP_BY_ORDER;
}

static void add_hint(const logging *l, reason why) {
  step_log *steps = &l->log->steps;
  if (why.kind == BY_LEMMA) {
    step_log_slot_of(steps, lemma_at(l->lemmas, why.at)->step);
    return;
  }
  assert(why.kind == BY_CHAIN);
  const uint16_t *chain = l->trail->hops + why.at;
  int64_t count = 0;
  for (unsigned i = 1; i <= chain[0]; i++) {
    count += is_named(l->log, chain, i);
  }
  step_log_number(steps, -count);
  for (unsigned i = 1; i <= chain[0]; i++) {
    if (is_named(l->log, chain, i)) {
      step_log_number(steps, chain[i] % HOP_BY_ORDER);
    }
  }
  l->trail->chains.ticks += 2 * (uint64_t)chain[0];
}

void lemma_log_facts(lemma_log *log, trail *t, const lemmas *all) {
  uint32_t end = t->level > 0 ? t->levels[0].entries : t->count;
  for (; log->fact_count < end && has_room(log, t); log->fact_count++) {
    const trail_entry *fact = &t->entries[log->fact_count];
    uint32_t step = log->next_fact;
    log->next_fact = NO_STEP;
    if (fact->why.kind != BY_ASSUMPTION) {
      logging l = begin_lemma(log, t, all, &(order){reversed(fact->order)}, 1);
      meet_premises(&l, fact->why, fact->order);
      add_hint(&l, fact->why);
      step = l.step;
    }
    log->entries[log->fact_count].step = step;
  }
}

/* The hints are the reasons of all that lies between the lemma's orders and the contradiction, in
 * the order of the trail. */
uint32_t lemma_log_conflict(lemma_log *log, trail *t, const lemmas *all, const order *learned,
                            size_t count) {
  lemma_log_facts(log, t, all);
  if (!has_room(log, t)) {
    return 0;
  }
  logging l = begin_lemma(log, t, all, learned, count);
  for (size_t i = 0; i < count; i++) {
    log->entries[entry_of(t, learned[i])].seen_in = l.step + 1;
  }
  meet_premises(&l, t->conflict, reversed(t->contradicted));
  if (t->contradicted != NO_ORDER) {
    meet(&l, t->contradicted);
  }
  for (size_t i = 0; i < log->met_count; i++) {
    const trail_entry *e = &t->entries[log->met[i].item];
    meet_premises(&l, e->why, e->order);
  }
  sort_keyed(log->met, log->met + log->met_count, log->met_count);
  for (size_t i = 0; i < log->met_count && !log->steps.failed; i++) {
    add_hint(&l, t->entries[log->met[i].item].why);
  }
  if (t->conflict.kind != BY_ASSUMPTION) {
    add_hint(&l, t->conflict);
  } else { /* The checker knows the pair both ways round. */
    const int64_t chain[] = {-3, left_of(t->contradicted), right_of(t->contradicted),
                             left_of(t->contradicted)};
    for (size_t i = 0; i < sizeof chain / sizeof *chain; i++) {
      step_log_number(&log->steps, chain[i]);
    }
  }
  log->next_fact = count == 1 ? l.step : NO_STEP;
  return l.step;
}
