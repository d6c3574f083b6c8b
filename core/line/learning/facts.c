#include "core/line/learning/facts.h"

static bool are_twins(const distance_oracle *oracle, uint32_t u, uint32_t v) {
  const uint32_t *one = distance_row(oracle, u), *other = distance_row(oracle, v);
  uint32_t w = 0;
  while (w < oracle->graph->n && (one[w] == other[w] || w == u || w == v)) {
    w++;
  }
  oracle->meter->ticks += 2 + w;
  return w == oracle->graph->n;
}

bool facts_init(facts *f, arena *memory, const distance_oracle *oracle, bool finds_twins) {
  *f = (facts){.lower_twin = ARENA_NEW(memory, uint32_t, oracle->graph->n)};
  for (uint32_t v = 0; v < oracle->graph->n && f->lower_twin != NULL; v++) {
    f->lower_twin[v] = NO_VERTEX;
    for (uint32_t u = v; finds_twins && u-- > 0 && f->lower_twin[v] == NO_VERTEX;) {
      f->lower_twin[v] = are_twins(oracle, u, v) ? u : NO_VERTEX;
    }
    f->has_twins |= f->lower_twin[v] != NO_VERTEX;
    /* Where many vertices are nearly twins, this takes cubic time. */
    meter_spend(oracle->meter, 1);
    if (budget_stopped(oracle->meter->budget)) {
      return false;
    }
  }
  return f->lower_twin != NULL;
}

bool facts_add_twins(const facts *f, trail *t) {
  for (uint32_t v = 0; v < t->chains.n; v++) {
    if (f->lower_twin[v] != NO_VERTEX &&
        !trail_add(t, order_of(f->lower_twin[v], v), (reason){BY_ASSUMPTION, 0})) {
      return false;
    }
  }
  return true;
}

/* The first of one class of twins, left of the last of another that is as far as any. */
order facts_draw_mirror(const facts *f, const chains *c, rng *random) {
  uint32_t right = rng_below(random, c->n);
  uint32_t left = right;
  for (uint32_t v = 0; v < c->n; v++) {
    if (chains_distance(c, order_of(v, right)) > chains_distance(c, order_of(left, right))) {
      left = v;
    }
  }
  while (f->lower_twin[left] != NO_VERTEX) {
    left = f->lower_twin[left];
  }
  for (uint32_t v = right + 1; v < c->n; v++) {
    right = f->lower_twin[v] == right ? v : right;
  }
  assert(left != right);
  return order_of(left, right);
}

void facts_rate_mirror(facts *f, chains *c, order tried) {
  uint64_t settled = 0;
  for (size_t i = 0; i < (size_t)c->n * c->stride; i++) {
    settled += c->cells[i] < 0;
  }
  c->ticks += (uint64_t)c->n * c->stride / 4;
  if (settled > f->settled_by_mirror) {
    f->settled_by_mirror = settled;
    f->mirror = tried;
  }
}

static void sort_twins(const facts *f, int64_t *place, uint32_t n) {
  for (uint32_t v = 0; v < n; v++) {
    for (uint32_t u = v; f->lower_twin[u] != NO_VERTEX && place[f->lower_twin[u]] > place[u];) {
      SWAP(int64_t, place[f->lower_twin[u]], place[u]);
      u = f->lower_twin[u];
    }
  }
}

void facts_impose(const facts *f, int64_t *place, uint32_t n) {
  sort_twins(f, place, n);
  if (place[left_of(f->mirror)] > place[right_of(f->mirror)]) {
    for (uint32_t v = 0; v < n; v++) {
      place[v] = -place[v];
    }
    sort_twins(f, place, n);
  }
}
