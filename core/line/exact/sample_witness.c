#include "core/line/exact/sample_witness.h"

#include "core/line/witness.h"

#include <stdlib.h>

static bool meets_threshold(const caps *c, const int64_t *place) {
  bool meets = true;
  for (unsigned v = 0; v < c->sample->n; v++) {
    for (unsigned u = 0; u < v && meets; u++) {
      lowdist_ratio stretch = {llabs(place[u] - place[v]), sample_row(c->sample, u)[v]};
      meets = threshold_admits(c->threshold, stretch);
    }
  }
  return meets;
}

static bool within_caps(const caps *c, const int64_t *place) {
  bool within = true;
  for (unsigned v = 0; v < c->sample->n; v++) {
    for (unsigned u = 0; u < c->sample->n; u++) {
      within &= place[v] - place[u] <= caps_at(c, u, v);
    }
  }
  return within;
}

/* By insertion along each chain of twins. */
static void sort_twins(const symmetry *s, int64_t *place) {
  for (unsigned v = 0; v < s->caps->sample->n; v++) {
    for (unsigned u = v; s->twins[u] != 0 && place[lowest_bit(s->twins[u])] > place[u];) {
      unsigned lower = lowest_bit(s->twins[u]);
      SWAP(int64_t, place[lower], place[u]);
      u = lower;
    }
  }
}

void sample_witness_find(sample_witness *w, const symmetry *s, const lowdist_embedding *witness) {
  const sample *points = s->caps->sample;
  keyed scratch[2 * SAMPLE_MAX];
  uint32_t order[SAMPLE_MAX];
  witness_order(witness, points->vertices, points->n, scratch, order);
  int64_t pushed[SAMPLE_MAX] = {0};
  for (unsigned i = 1; i < points->n; i++) {
    pushed[order[i]] = pushed[order[i - 1]] + sample_row(points, order[i - 1])[order[i]];
  }
  w->meets_threshold = meets_threshold(s->caps, pushed);
  w->count = 0;
  for (int mirrored = 0; mirrored < 2 && w->meets_threshold; mirrored++) {
    int64_t *place = w->place[w->count];
    for (unsigned v = 0; v < points->n; v++) {
      place[v] = mirrored ? -pushed[v] : pushed[v];
    }
    sort_twins(s, place);
    w->count += within_caps(s->caps, place);
  }
}

bool sample_witness_breaks(const sample_witness *w, bool mirrored, unsigned last,
                           const nogood *failure) {
  int64_t sign = mirrored ? -1 : 1;
  for (unsigned form = 0; form < w->count; form++) {
    const int64_t *place = w->place[form];
    bool breaks = true;
    FOR_BITS(member, failure->members) {
      breaks &= sign * (place[member] - place[last]) > 0;
    }
    for (const limit *l = failure->limits; l < failure->limits + failure->limit_count; l++) {
      breaks &= sign * (place[limit_member(*l)] - place[last]) <= limit_offset(*l);
    }
    if (breaks) {
      return true;
    }
  }
  return false;
}
