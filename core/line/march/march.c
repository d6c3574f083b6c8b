#include "core/line/march/march.h"

#include "core/line/march/rehearsal.h"

#include <string.h>

/* Only the most urgent are checked against each other. */
#define MOST_DUE 32

/* The state after `depth` vertices. Mostly the guide's next vertex is right, so the other choices
 * are listed only once that has failed. */
struct march_frame {
  uint32_t cursor;    /* the rank in the guide of its first unplaced vertex */
  uint32_t remaining; /* choices on top of the stack; at the start, those already tried */
  enum { FRESH, GUIDED, LISTED } stage;
};

bool march_init(march *m, arena *memory, const graph *g, bool closed, solver_tuning tuning) {
  *m = (march){.tuning = tuning};
  m->guide = ARENA_NEW(memory, uint32_t, g->n);
  m->rank = ARENA_NEW(memory, uint32_t, g->n);
  m->frames = ARENA_NEW(memory, march_frame, (size_t)g->n + 1);
  return front_init(&m->front, memory, g, closed) &&
         memo_init(&m->failures, memory->budget, tuning.small_tables) && !memory->failed;
}

void march_free(march *m) {
  memo_free(&m->failures);
  arena_free(&m->witness_memory);
}

void march_restart(march *m) {
  front_reset(&m->front);
  memo_clear(&m->failures);
  m->frames[0] = (march_frame){0};
  m->choice_count = m->deepest = 0;
}

void march_ask(march *m, threshold t, const uint32_t *guide) {
  uint32_t n = m->front.graph->n;
  memcpy(m->guide, guide, n * sizeof *guide);
  for (uint32_t i = 0; i < n; i++) {
    m->rank[m->guide[i]] = i;
  }
  m->front.threshold = t;
  march_restart(m);
}

/* By the deadline of the i-th most urgent vertex, a walk from the last vertex must have visited the
 * first i. Skipping other vertices only shortens it. It then enters each of them from the last
 * vertex or from another of them, so it is at least the sum of the cheapest such entries. Without
 * the table, a vertex's shortest edge stands for its entry. Needs front_sort. */
static bool overloaded(const march *m, distance_oracle *oracle) {
  const front *f = &m->front;
  int64_t entry[MOST_DUE];
  int64_t arrival = front_position(f);
  for (uint32_t i = 0; i < f->waiting.count; i++) {
    uint32_t v = f->sorted[i].item;
    const uint32_t *row = i < MOST_DUE ? distance_row(oracle, v) : NULL;
    if (i == MOST_DUE && distance_row(oracle, v) != NULL) {
      break;
    }
    int64_t step = row != NULL ? row[front_last(f)] : f->nearest[v];
    for (uint32_t j = 0; j < i && row != NULL; j++) {
      int64_t distance = row[f->sorted[j].item];
      step = MIN(step, distance);
      arrival -= MAX(entry[j] - distance, 0);
      entry[j] = MIN(entry[j], distance);
    }
    entry[MIN(i, MOST_DUE - 1)] = step;
    arrival += step;
    oracle->meter->ticks += row != NULL ? 2 + i : 1;
    /* A checker may list equal deadlines in another order. */
    if (arrival > f->sorted[i].key &&
        (m->log == NULL || i + 1 == f->waiting.count || f->sorted[i + 1].key > f->sorted[i].key)) {
      return true;
    }
  }
  return false;
}

/* Whether a waiting vertex would be late even if it came next. Searching for a distance is costly,
 * so without the table only the most urgent is checked. Needs front_sort. */
static bool misses_deadline(const march *m, distance_oracle *oracle) {
  const front *f = &m->front;
  uint32_t count = distance_row(oracle, 0) != NULL ? f->waiting.count : MIN(f->waiting.count, 1);
  for (uint32_t i = 0; i < count && f->sorted[i].key != UNREACHABLE; i++) {
    int64_t slack = f->sorted[i].key - front_position(f);
    if (distance_within(oracle, front_last(f), f->sorted[i].item, slack) > slack) {
      return true;
    }
  }
  return false;
}

/* The rest of the cycle is at least the distance back to the first vertex. It also enters each
 * unplaced vertex and then the first again, each by a step of at least its shortest edge. */
static bool cannot_close(const march *m) {
  const front *f = &m->front;
  int64_t home = f->from_first[front_last(f)];
  int64_t round = uses_rule(m->tuning, RULE_WALK) ? f->rest + f->nearest[f->layout.order[0]] : 0;
  return front_position(f) + MAX(home, round) > front_closing(f);
}

/* Whether a rule or a stored failure shows that the state has no completion. Also true without
 * memory, but march_run then gives no verdict. */
static bool hopeless(march *m, distance_oracle *oracle) {
  front *f = &m->front;
  oracle->meter->ticks += 8 + 3 * (uint64_t)f->waiting.count;
  if ((f->closed && cannot_close(m)) || !front_sort(f) ||
      (f->waiting.count > 0 && f->sorted[0].key <= front_position(f)) ||
      (uses_rule(m->tuning, RULE_WALK) && overloaded(m, oracle)) ||
      (uses_rule(m->tuning, RULE_REACH) && misses_deadline(m, oracle))) {
    return true;
  }
  if (!memo_may_hold(&m->failures, front_hash(f))) {
    return false;
  }
  const memo_state *state = front_describe(f);
  oracle->meter->ticks += 6 * (uint64_t)(f->waiting.count + f->open.count);
  uint64_t cover = state != NULL ? memo_covers(&m->failures, state, &oracle->meter->ticks) : 0;
  note_firing(m->tuning, FIRED_MARCH_MEMO, cover != 0);
  if (cover != 0 && m->log != NULL) {
    march_log_like(m->log, front_last(f), cover);
  }
  return cover != 0;
}

/* Finds the waiting vertex with the earliest deadline. Returns how far off that is, or the deadline
 * of the cycle's end if that is sooner. No step may be longer. */
static int64_t least_slack(const front *f, uint32_t *urgent) {
  assert(f->waiting.count > 0);
  *urgent = f->waiting.items[0];
  for (uint32_t i = 1; i < f->waiting.count; i++) {
    uint32_t v = f->waiting.items[i];
    *urgent = f->vertices[v].deadline < f->vertices[*urgent].deadline ? v : *urgent;
  }
  return MIN(f->vertices[*urgent].deadline, front_closing(f)) - front_position(f);
}

/* Leaves out the guide's next vertex, which has been tried already. */
static void note_choice(march *m, size_t *count, uint32_t v, int64_t distance) {
  if (m->front.layout.place[v] == UNPLACED && m->rank[v] != m->frames[m->front.depth].cursor &&
      ARENA_RESERVE(m->front.memory, m->found, m->found_room, 2 * (*count + 1))) {
    m->found[(*count)++] = (keyed){distance, v};
  }
}

/* Lists the unplaced vertices within `slack` in m->found, and returns their distances from
 * `urgent`, or NULL if those are in the table. */
static const int64_t *find_within(march *m, distance_oracle *oracle, uint32_t urgent, int64_t slack,
                                  size_t *count) {
  uint32_t last = front_last(&m->front);
  const uint32_t *row = distance_row(oracle, last);
  if (row != NULL) {
    for (uint32_t v = 0; v < oracle->graph->n; v++) {
      if (row[v] <= slack) {
        note_choice(m, count, v, row[v]);
      }
    }
    oracle->meter->ticks += oracle->graph->n / 4;
    return NULL;
  }
  for (int side = 0; side < 2; side++) {
    shortest_paths *out = &oracle->sides[side];
    shortest_paths_start(out, side == 0 ? last : urgent);
    for (uint32_t v = shortest_paths_next(out); v != NO_VERTEX && out->distance[v] <= slack;
         v = shortest_paths_next(out)) {
      if (side == 0) {
        note_choice(m, count, v, out->distance[v]);
      }
    }
    oracle->meter->ticks += out->ticks;
  }
  return oracle->sides[1].distance;
}

/* The next vertex v must lie on the way to the most urgent one: D(last,v) + D(v,urgent) may not
 * exceed its slack. The choices are stacked so that the earliest in the guide is on top. */
static void list_choices(march *m, distance_oracle *oracle, march_frame *frame) {
  uint32_t urgent = 0;
  int64_t slack = least_slack(&m->front, &urgent);
  int64_t urgent_slack = m->front.vertices[urgent].deadline - front_position(&m->front);
  bool on_the_way =
      uses_rule(m->tuning, RULE_REACH) && urgent_slack == slack && slack < LARGEST_CAP;
  size_t count = 0;
  const int64_t *onward = find_within(m, oracle, urgent, slack, &count);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    uint32_t v = m->found[i].item;
    int64_t rest = onward != NULL ? onward[v] : distance_between(oracle, urgent, v);
    if (!on_the_way || m->found[i].key + rest <= slack) {
      m->found[kept++] = (keyed){-(int64_t)m->rank[v], v};
    }
  }
  oracle->meter->ticks += 20 + 4 * count;
  if (kept > 0 &&
      ARENA_RESERVE(m->front.memory, m->choices, m->choice_room, m->choice_count + kept)) {
    sort_keyed(m->found, m->found + kept, kept);
    for (size_t i = 0; i < kept; i++) {
      m->choices[m->choice_count++] = m->found[i].item;
    }
    frame->remaining = (uint32_t)kept;
  }
}

/* NO_VERTEX when all have been tried. A cycle can be turned, so any vertex may be its first. */
static uint32_t next_choice(march *m, distance_oracle *oracle) {
  front *f = &m->front;
  march_frame *frame = &m->frames[f->depth];
  if (f->depth == 0) {
    uint32_t starts = f->closed ? 1 : f->graph->n;
    return frame->remaining < starts ? m->guide[frame->remaining++] : NO_VERTEX;
  }
  if (frame->stage == FRESH) {
    frame->stage = GUIDED;
    return m->guide[frame->cursor];
  }
  if (frame->stage == GUIDED) {
    frame->stage = LISTED;
    list_choices(m, oracle, frame);
  }
  if (frame->remaining == 0) {
    return NO_VERTEX;
  }
  assert(m->choice_count >= frame->remaining);
  frame->remaining--;
  return m->choices[--m->choice_count];
}

/* True if the layout is whole. */
static bool advance(march *m, distance_oracle *oracle, uint32_t v) {
  front *f = &m->front;
  int64_t place = 0;
  if (f->depth > 0) {
    uint32_t urgent = 0;
    int64_t slack = least_slack(f, &urgent);
    int64_t step = distance_within(oracle, front_last(f), v, slack);
    if (step > slack) {
      return false;
    }
    place = front_position(f) + step;
  }
  /* A layout too long to hold ends the search like a lack of memory: without a verdict. */
  f->memory->failed |= place >= UNREACHABLE / 4;
  if (!front_place(f, v, place, oracle)) {
    return false;
  }
  if (hopeless(m, oracle)) {
    front_take_back(f);
    return false;
  }
  if (m->log != NULL) {
    march_log_next(m->log, v);
  }
  uint32_t cursor = m->frames[f->depth - 1].cursor;
  while (cursor < f->graph->n && f->layout.place[m->guide[cursor]] != UNPLACED) {
    cursor++;
  }
  m->frames[f->depth] = (march_frame){.cursor = cursor};
  if (f->depth > m->deepest) {
    m->deepest = f->depth;
    m->deepest_vertex = v;
  }
  return f->depth == f->graph->n;
}

bool march_follow(march *m, distance_oracle *oracle, uint32_t v) {
  uint32_t depth = m->front.depth;
  bool tried = false;
  for (uint32_t next = next_choice(m, oracle); next != NO_VERTEX; next = next_choice(m, oracle)) {
    tried |= next == v;
  }
  if (tried) {
    advance(m, oracle, v);
  }
  return m->front.depth > depth;
}

march_verdict march_run(march *m, distance_oracle *oracle) {
  front *f = &m->front;
  while (!f->memory->failed && meter_spend(oracle->meter, 8 + f->waiting.count)) {
    uint32_t v = next_choice(m, oracle);
    if (v == NO_VERTEX && m->log != NULL) {
      march_log_back(m->log, f->depth > 0 ? m->failures.end : 0);
    }
    if (v == NO_VERTEX && f->depth == 0) {
      assert(m->choice_count == 0);
      assert_costly(m->witness_states == NULL);
      return MARCH_REFUTED;
    }
    if (v == NO_VERTEX) {
      const memo_state *state = uses_rule(m->tuning, RULE_MEMORY) ? front_describe(f) : NULL;
      if (state != NULL) {
        memo_add(&m->failures, state);
        assert_costly(!march_excludes_witness(m));
        oracle->meter->ticks += 30 + 4 * (uint64_t)state->size;
      }
      front_take_back(f);
    } else if (advance(m, oracle, v)) {
      f->layout.around = f->closed ? front_position(f) + f->from_first[v] : 0;
      return MARCH_FOUND;
    }
  }
  return f->memory->failed ? MARCH_NO_MEMORY : MARCH_PAUSED;
}

lowdist_ratio march_bound(march *m) {
  const graph *g = m->front.graph;
  lowdist_ratio least = RATIO_NONE;
  for (uint32_t i = 0; i < graph_arc_count(g); i++) {
    lowdist_ratio broken = {front_cap(&m->front, g->arcs[i].length) + 1, g->arcs[i].length};
    if (broken.num * least.den < least.num * broken.den) {
      least = broken;
    }
  }
  assert(!threshold_admits(m->front.threshold, least));
  return least;
}
