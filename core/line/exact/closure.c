/* A frame is a state of the search: some members are placed, and the slack of each other one is how
 * far right of the last vertex it may lie. The frame's `needed` members start as the most urgent
 * one, and grow by all that a refutation speaks of.
 *
 * The frame is refuted once each needed member has been refuted as the next vertex. In any layout
 * one of them comes first among them, and its refutation applies even with other vertices before
 * it, as those only use up slack. docs/soundness.md, under Nogoods, has each case. */
#include "core/line/exact/closure.h"

#include "core/base/vector.h"

#include <string.h>

struct closure_frame {
  unsigned last, unplaced_count;
  bits unplaced, needed, tried;
  bits bounded; /* the members whose slack the refutation relies on */

  bits cursor_needed;     /* `needed` as it was when `cursor` last moved */
  unsigned cursor;        /* into the nearest members of `last`; none before it is left to try */
  uint64_t states_before; /* to tell how many states the refutation took */
  int64_t *slack;         /* how far right of the last vertex each member may lie */
  int64_t *most;          /* for the bounded: the most slack under which the refutation holds */
  uint8_t urgent[SAMPLE_MAX]; /* the unplaced, by rising slack */
};

static inline const int64_t *caps_row(const closure *c, unsigned member) {
  return c->caps + (size_t)member * c->sample->stride;
}

static inline uint8_t *caps_order(const closure *c, unsigned member) {
  return c->tightest + (size_t)member * c->sample->stride;
}

/* By insertion, since the order hardly changes from one question to the next. */
static void sort_row(uint8_t *order, const int64_t *cap, unsigned n) {
  for (unsigned i = 1; i < n; i++) {
    uint8_t member = order[i];
    unsigned at = i;
    for (; at > 0 && cap[order[at - 1]] > cap[member]; at--) {
      order[at] = order[at - 1];
    }
    order[at] = member;
  }
}

bool closure_init(closure *c, arena *memory, const sample *s, const uint8_t *crowded,
                  solver_tuning tuning) {
  *c = (closure){.sample = s, .tuning = tuning};
  c->frames = ARENA_NEW(memory, closure_frame, s->n + 1);
  c->caps = ARENA_NEW(memory, int64_t, s->n * s->stride);
  c->tightest = ARENA_NEW(memory, uint8_t, s->n * s->stride);
  c->nearest = ARENA_NEW(memory, uint8_t, (s->n + 1) * s->stride);
  int64_t *rows = ARENA_NEW(memory, int64_t, 2 * (s->n + 1) * s->stride);
  if (c->frames == NULL || c->caps == NULL || c->tightest == NULL || c->nearest == NULL ||
      rows == NULL || !walk_bound_init(&c->walks, memory, s) ||
      !nogoods_init(&c->failures, memory->budget, s, tuning.small_tables)) {
    closure_free(c);
    return false;
  }
  for (unsigned depth = 0; depth <= s->n; depth++) {
    c->frames[depth].slack = rows + 2 * depth * s->stride;
    c->frames[depth].most = c->frames[depth].slack + s->stride;
  }
  closure_frame *root = c->frames;
  root->last = root->unplaced_count = s->n;
  root->unplaced = first_bits(s->n);
  for (unsigned v = 0; v < s->n; v++) {
    root->slack[v] = SAMPLE_FAR;
    root->urgent[v] = crowded[v];
  }
  for (unsigned v = 0; v <= s->n; v++) {
    uint8_t *nearest = c->nearest + (size_t)v * s->stride;
    for (unsigned u = 0; u < s->n; u++) {
      nearest[u] = crowded[s->n - 1 - u];
    }
    sort_row(nearest, sample_row(s, v), s->n);
  }
  memcpy(c->tightest, c->nearest, s->n * s->stride);
  return true;
}

void closure_free(closure *c) { nogoods_free(&c->failures); }

static void open_frame(closure *c, closure_frame *f) {
  f->needed = bit(f->urgent[0]);
  f->tried = f->bounded = f->cursor_needed = 0;
  f->states_before = c->states++;
}

void closure_begin(closure *c, const caps *given, bool mirrored, bool remember, meter *meter) {
  const sample *s = c->sample;
  c->mirrored = mirrored;
  for (unsigned v = 0; v < s->n; v++) {
    int64_t *cap = c->caps + (size_t)v * s->stride;
    c->before[v] = 0;
    for (unsigned u = 0; u < s->n; u++) {
      cap[u] = mirrored ? caps_at(given, u, v) : caps_at(given, v, u);
      c->before[v] |= cap[u] < 0 ? bit(u) : 0;
    }
    sort_row(caps_order(c, v), cap, s->n);
  }
  meter->ticks += s->n * s->n * (2 + s->n / 32);
  if (!remember) {
    nogoods_clear(&c->failures, c->caps);
  }
  c->depth = 0;
  open_frame(c, c->frames);
}

/* Notes that the frame's refutation holds only while the member's slack is at most `most`. */
INLINED void rely_on(closure_frame *f, unsigned member, int64_t most) {
  assert(f->slack[member] <= most);
  f->most[member] = has_bit(f->bounded, member) ? MIN(f->most[member], most) : most;
  f->bounded |= bit(member);
}

/* Takes in the refutation of `next` as the next vertex. Where `next` comes first among the needed,
 * it lies at least `step` after the last vertex. So a member within `offset + step` of the last
 * vertex is within `offset` of `next`, as the nogood requires. A limit that the cap from `next`
 * enforces anyway asks nothing of this frame. */
INLINED void absorb(const closure *c, closure_frame *f, unsigned next, const nogood *failure) {
  int64_t step = sample_row(c->sample, f->last)[next];
  const int64_t *cap = caps_row(c, next);
  assert_costly((failure->members & ~(f->unplaced & ~bit(next))) == 0);
  assert_costly(!sample_witness_breaks(c->witness, c->mirrored, next, failure));
  f->needed |= failure->members;
  if (c->log != NULL) {
    closure_log_use(c->log, (unsigned)(f - c->frames), failure->step);
  }
  for (unsigned i = 0; i < failure->limit_count; i++) {
    unsigned member = limit_member(failure->limits[i]);
    int64_t offset = limit_offset(failure->limits[i]);
    if (offset < cap[member]) {
      rely_on(f, member, offset + step);
    }
  }
}

/* Turns the refuted top frame into a nogood, stores that, and hands it to the frame below. Limits
 * that the caps imply are left out. */
INLINED void close_frame(closure *c) {
  closure_frame *f = &c->frames[c->depth--];
  assert_costly(f->tried == f->needed && (f->bounded & ~f->needed) == 0);
  limit limits[SAMPLE_MAX];
  nogood failure = {f->needed, limits, 0, 0};
  const int64_t *cap = caps_row(c, f->last);
  FOR_BITS(member, f->bounded) {
    if (f->most[member] < cap[member]) {
      assert_costly(f->most[member] >= 0 && f->most[member] < SAMPLE_FAR);
      limits[failure.limit_count++] = limit_of(member, f->most[member]);
    }
  }
  if (c->log != NULL) {
    failure.step = closure_log_frame(c->log, c->depth + 1, f->last, &failure);
  }
  if (uses_rule(c->tuning, RULE_MEMORY)) {
    nogoods_add(&c->failures, f->last, &failure, c->states - f->states_before);
  }
  absorb(c, f - 1, f->last, &failure);
}

/* The nearest needed member that has not been tried. */
INLINED unsigned choose(const closure *c, closure_frame *f) {
  const uint8_t *nearest = c->nearest + (size_t)f->last * c->sample->stride;
  bits open = f->needed & ~f->tried;
  f->cursor = f->needed == f->cursor_needed ? f->cursor : 0;
  f->cursor_needed = f->needed;
  while (!has_bit(open, nearest[f->cursor])) {
    f->cursor++;
  }
  return nearest[f->cursor];
}

/* Whether the caps put an unplaced member before `next`. One such member must be among the needed,
 * so that `next` cannot be the first of those either. */
INLINED bool must_wait(const closure *c, closure_frame *f, unsigned next) {
  bits first = c->before[next] & f->unplaced;
  if (first != 0 && (first & f->needed) == 0) {
    f->needed |= bit(lowest_bit(first));
  }
  return first != 0;
}

/* Whether some member would lie beyond its slack even if it came straight after `next`, at step +
 * onward. That holds for any slack up to 1 less, which becomes its limit. The member is chosen to
 * add as little as possible to the refutation: one whose limit says so already, or else a needed
 * one, and of those the one that misses by most. */
INLINED bool misses_deadline(const closure *c, closure_frame *f, unsigned next) {
  int64_t step = sample_row(c->sample, f->last)[next];
  const int64_t *onward = sample_row(c->sample, next);
  /* No member with this much slack can miss it. */
  int64_t horizon = uses_rule(c->tuning, RULE_REACH) ? step + c->sample->diameter : step;
  unsigned late = SAMPLE_MAX;
  int64_t best = 0;
  for (unsigned i = 0; i < f->unplaced_count && f->slack[f->urgent[i]] < horizon; i++) {
    unsigned w = f->urgent[i];
    int64_t miss = step + onward[w] - f->slack[w];
    if (miss > 0) {
      if (has_bit(f->bounded, w) && f->most[w] < step + onward[w]) {
        return true;
      }
      int64_t merit = miss + (has_bit(f->needed, w) ? SAMPLE_FAR : 0);
      late = merit > best ? w : late;
      best = MAX(best, merit);
    }
  }
  if (late != SAMPLE_MAX) {
    f->needed |= bit(late);
    rely_on(f, late, step + onward[late] - 1);
  }
  return late != SAMPLE_MAX;
}

INLINED void inherit_slack(int64_t *restrict slack, const int64_t *restrict before,
                           const int64_t *restrict cap, int64_t step, unsigned stride) {
  for (size_t i = 0; i < stride; i += LANES) {
    for (size_t lane = 0; lane < LANES; lane++) {
      slack[i + lane] = MIN(before[i + lane] - step, cap[i + lane]);
    }
  }
}

/* Each slack is either inherited from the frame below or a cap from the new last vertex. The
 * members of each kind are in order already, so this filters the two lists and merges them. */
INLINED void sort_by_slack(const closure *c, closure_frame *f, int64_t step) {
  const closure_frame *before = f - 1;
  const int64_t *cap = caps_row(c, f->last);
  const uint8_t *by_cap = caps_order(c, f->last);
  uint8_t inherited[SAMPLE_MAX + 1] = {0};
  uint8_t capped[SAMPLE_MAX + 1] = {0};
  unsigned inherited_count = 0;
  unsigned capped_count = 0;
  for (unsigned i = 0; i < before->unplaced_count; i++) {
    uint8_t w = inherited[inherited_count] = before->urgent[i];
    inherited_count += (unsigned)((w != f->last) & (before->slack[w] - step < cap[w]));
  }
  for (unsigned i = 0; i < c->sample->n; i++) {
    uint8_t w = capped[capped_count] = by_cap[i];
    capped_count += (unsigned)(has_bit(f->unplaced, w) & (before->slack[w] - step >= cap[w]));
  }
  /* The last vertex, with a huge slack, ends both lists. */
  inherited[inherited_count] = capped[capped_count] = (uint8_t)f->last;
  f->slack[f->last] = INT64_MAX / 2;
  for (unsigned filled = 0, i = 0; filled < f->unplaced_count; filled++) {
    bool from_below = f->slack[inherited[i]] <= f->slack[capped[filled - i]];
    f->urgent[filled] = from_below ? inherited[i] : capped[filled - i];
    i += from_below;
  }
}

static bool lists_unplaced_by_slack(const closure_frame *f) {
  bits listed = 0;
  bool sorted = true;
  for (unsigned i = 0; i < f->unplaced_count; i++) {
    listed |= bit(f->urgent[i]);
    sorted &= i == 0 || f->slack[f->urgent[i - 1]] <= f->slack[f->urgent[i]];
  }
  return sorted && listed == f->unplaced;
}

/* Opens a frame for `next`, unless that state is refuted at once. */
INLINED void descend(closure *c, unsigned next, meter *meter) {
  closure_frame *f = &c->frames[c->depth + 1];
  int64_t step = sample_row(c->sample, f[-1].last)[next];
  f->last = next;
  f->unplaced_count = f[-1].unplaced_count - 1;
  f->unplaced = f[-1].unplaced & ~bit(next);
  inherit_slack(f->slack, f[-1].slack, caps_row(c, next), step, c->sample->stride);
  search_state state = {next, f->unplaced, f->slack, c->order, c->depth + 1};
  limit room[SAMPLE_MAX];
  nogood failure;
  if (nogoods_find(&c->failures, &state, &failure, room)) {
    note_firing(c->tuning, FIRED_NOGOOD, true);
    absorb(c, f - 1, next, &failure);
    return;
  }
  sort_by_slack(c, f, step);
  assert_costly(lists_unplaced_by_slack(f));
  open_frame(c, f);
  c->depth++;
  meter->ticks += 40 + 2 * c->sample->n;
  int64_t finish[SAMPLE_MAX];
  unsigned due = uses_rule(c->tuning, RULE_WALK)
                     ? walk_overload(&c->walks, &state, f->urgent, f->unplaced_count, finish)
                     : 0;
  /* If no walk visits these in time, the frame is refuted as it stands, since `tried` equals
   * `needed`. Whichever comes last lies at least its `finish` on, so its limit is 1 less. */
  for (unsigned i = 0; i < due; i++) {
    f->tried = f->needed |= bit(f->urgent[i]);
    rely_on(f, f->urgent[i], finish[i] - 1);
  }
  if (due > 0 && c->log != NULL) {
    c->log->potential = c->walks.potential;
  }
}

VECTORISED verdict closure_run(closure *c, meter *meter) {
  while (meter_spend(meter, 24 + c->failures.ticks + c->walks.ticks)) {
    c->failures.ticks = c->walks.ticks = 0;
    closure_frame *f = &c->frames[c->depth];
    if (f->needed == f->tried && c->depth == 0) {
      c->core = f->needed;
      if (c->log != NULL) {
        closure_log_frame(c->log, 0, f->last, &(nogood){.members = f->needed});
      }
      return SEARCH_REFUTED;
    }
    if (f->needed == f->tried) {
      close_frame(c);
      continue;
    }
    unsigned next = choose(c, f);
    f->tried |= bit(next);
    if (!must_wait(c, f, next) && !misses_deadline(c, f, next)) {
      c->order[c->depth] = (uint8_t)next;
      if (f->unplaced_count == 1) {
        return SEARCH_FOUND;
      }
      descend(c, next, meter);
    }
  }
  c->failures.ticks = c->walks.ticks = 0;
  return SEARCH_PAUSED;
}

lowdist_ratio closure_distortion(const closure *c) {
  lowdist_ratio worst = {1, 1};
  int64_t place[SAMPLE_MAX] = {0};
  for (unsigned i = 1; i < c->sample->n; i++) {
    const int64_t *distance = sample_row(c->sample, c->order[i]);
    place[i] = place[i - 1] + distance[c->order[i - 1]];
    for (unsigned j = 0; j < i; j++) {
      lowdist_ratio stretch = {place[i] - place[j], distance[c->order[j]]};
      if (stretch.num * worst.den > worst.num * stretch.den) {
        worst = stretch;
      }
    }
  }
  return worst;
}
