#include "core/line/exact/symmetry.h"

#include <string.h>

/* How many mirror pairs are tried at least, for a sample's first question and for later ones. */
#define FIRST_TRIES 6
#define LATER_TRIES 3
#define MOST_TICKS 2000000
/* The gain of an order that the caps refute outright. */
#define IMPOSSIBLE 1e30F
#define CLEARLY_BETTER 1.1F

static bool are_twins(const sample *s, unsigned u, unsigned v) {
  for (unsigned w = 0; w < s->n; w++) {
    if (sample_row(s, u)[w] != sample_row(s, v)[w] && w != u && w != v) {
      return false;
    }
  }
  return true;
}

bool symmetry_init(symmetry *s, arena *memory, caps *c, bool finds_twins, unsigned variant) {
  const sample *points = c->sample;
  *s = (symmetry){.caps = c,
                  .random = rng_seeded(variant, 0),
                  .trial = ARENA_NEW(memory, int64_t, caps_count(c)),
                  .weights = ARENA_NEW(memory, float, caps_count(c))};
  for (size_t i = 0; i < caps_count(c) && s->weights != NULL; i++) {
    s->weights[i] = points->distance[i] > 0 ? 1 / (float)points->distance[i] : 0;
  }
  for (unsigned v = 0; v < points->n && finds_twins; v++) {
    for (unsigned u = v; u-- > 0 && s->twins[v] == 0;) {
      s->twins[v] = are_twins(points, u, v) ? bit(u) : 0;
    }
    s->has_twins |= s->twins[v] != 0;
  }
  sample_rank_by_crowding(points, s->crowded);
  return s->trial != NULL && s->weights != NULL;
}

/* Whether the trial caps put members of low index to the right of the others, on the whole. */
static bool runs_backwards(const symmetry *s) {
  const sample *points = s->caps->sample;
  float balance = 0;
  for (unsigned v = 0; v < points->n; v++) {
    for (unsigned u = 0; u < v; u++) {
      int64_t ahead = s->trial[u * points->stride + v] - s->trial[v * points->stride + u];
      balance += (float)ahead * (float)(v - u);
    }
  }
  return balance < 0;
}

/* Mirroring a layout undoes the index order of its twins, so not just any pair may be assumed as
 * well. This one may: the first of one class of twins comes before the last of another. If a layout
 * breaks that, the whole second class precedes the first. Its mirror image, with the twins sorted
 * again, then obeys it. */
static pair widen_to_twins(const symmetry *s, pair order) {
  while (s->twins[order.left] != 0) {
    order.left = lowest_bit(s->twins[order.left]);
  }
  for (unsigned v = order.right + 1; v < s->caps->sample->n; v++) {
    if (has_bit(s->twins[v], order.right)) {
      order.right = v;
    }
  }
  return order;
}

void symmetry_prefer(symmetry *s, pair order) {
  s->mirror = order.left != order.right ? widen_to_twins(s, order) : order;
}

/* How much the order would lower the caps. Turns it so that all searches on this sample agree on
 * which end is the left. */
static float narrowing(symmetry *s, pair *order, meter *meter) {
  caps trial = *s->caps;
  memcpy(s->trial, trial.cells, caps_count(&trial) * sizeof *s->trial);
  if (!caps_assume(&trial, s->trial, order->left, order->right, meter)) {
    return IMPOSSIBLE;
  }
  float sums[4] = {0};
  for (size_t i = 0; i < caps_count(&trial); i += 4) {
    for (size_t lane = 0; lane < 4; lane++) {
      sums[lane] += (float)(trial.cells[i + lane] - s->trial[i + lane]) * s->weights[i + lane];
    }
  }
  meter->ticks += caps_count(&trial) / 2;
  if (runs_backwards(s)) {
    *order = widen_to_twins(s, (pair){order->right, order->left});
  }
  return sums[0] + sums[1] + sums[2] + sums[3];
}

static unsigned farthest_from(const symmetry *s, unsigned u) {
  const int64_t *distance = sample_row(s->caps->sample, u);
  unsigned far = u;
  for (unsigned i = 0; i < s->caps->sample->n; i++) {
    if (distance[s->crowded[i]] > distance[far]) {
      far = s->crowded[i];
    }
  }
  return far;
}

/* Candidate 1 is the two most crowded members. Each other is a member and the one farthest from it:
 * the most crowded at first, and later in turn any member and one of the most crowded sixth. */
static pair candidate(symmetry *s, unsigned number) {
  unsigned n = s->caps->sample->n;
  unsigned choices = number % 2 == 0 ? n : 1 + n / 6;
  unsigned u = s->crowded[number < 2 ? 0 : rng_below(&s->random, choices)];
  unsigned partner = number == 1 ? s->crowded[1] : farthest_from(s, u);
  return widen_to_twins(s, (pair){partner, u});
}

bool symmetry_break_mirror(symmetry *s, uint64_t extra_ticks, meter *meter) {
  uint64_t until = meter->ticks + MIN(extra_ticks, MOST_TICKS);
  /* The last pair stays unless another is clearly better, since what was learned depends on it. */
  bool has_pair = s->mirror.left != s->mirror.right;
  pair unturned = s->mirror;
  float most = has_pair ? CLEARLY_BETTER * narrowing(s, &unturned, meter) : -1;
  for (unsigned i = has_pair ? FIRST_TRIES - LATER_TRIES : 0;
       (i < FIRST_TRIES || meter->ticks < until) && most < IMPOSSIBLE; i++) {
    pair order = candidate(s, i);
    meter->ticks += s->caps->sample->n;
    float gain = order.left != order.right ? narrowing(s, &order, meter) : -1;
    if (gain > most) {
      s->mirror = order;
      most = gain;
    }
  }
  return s->mirror.left == s->mirror.right ||
         caps_assume(s->caps, s->caps->cells, s->mirror.left, s->mirror.right, meter);
}
