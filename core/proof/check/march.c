/* The rules `next`, `like` and `back`, which go through all orders of the component. */
#include "line.h"

/* An edge from a placed point to another. It may span this much more ahead, or round the back. */
typedef struct {
  uint32_t to, from;
  int64_t ahead, behind;
} crossing;

typedef struct state {
  struct state *before;
  struct tried {
    struct tried *more;
    uint32_t point;
  } * tried;
  uint32_t last, count;
  int64_t place, closing, rest; /* the most that may still come; the shortest edges of the open */
  crossing cut[];               /* ascending by `to`, and then by `from` */
} state;

typedef struct march {
  state *top;
  int64_t longest_cap;
  struct stop {
    uint64_t tried_in; /* the line of a `back` */
    uint32_t nearest;
    bool placed;
  } * at;
  struct due {
    uint32_t point;
    int64_t slack, entry;
  } * due;
} march;

static march *march_of(checker *c) {
  line_state *l = line_of(c);
  if (l->march == NULL) {
    uint32_t n = c->input->vertex_count;
    march *m = l->march = TAKE(c, march, 1);
    *m = (march){TAKE(c, state, 1), 0, TAKE(c, struct stop, n), TAKE(c, struct due, n + 1)};
    m->top->closing = FAR;
    for (uint32_t i = 0; i < l->from_origin.seen_count; i++) {
      struct stop *own = &m->at[l->from_origin.seen[i]];
      FOR_LINKS(a, c, l->from_origin.seen[i]) {
        own->nearest = own->nearest == 0 ? a->length : LEAST(own->nearest, a->length);
        m->longest_cap = MOST(m->longest_cap, a->length);
      }
      m->top->rest += own->nearest;
    }
    m->longest_cap = cap_of(c, m->longest_cap);
  }
  return l->march;
}

static state *after(checker *c, const march *m, uint32_t v) {
  state *old = m->top;
  bool closed = c->line->around != 0;
  REQUIRE(c, !m->at[v].placed, "it is placed already");
  REQUIRE(c, !closed || old->before != NULL || v == c->line->origin, "the origin comes first");
  int64_t step = old->before != NULL ? pair_distance(c, old->last, v) : 0;
  size_t room = old->count + (size_t)(c->first[v + 1] - c->first[v]);
  state *s = check_take(c, sizeof *s + room * sizeof *s->cut);
  *s = (state){old, NULL, v, 0, old->place + step, old->closing, old->rest - m->at[v].nearest};
  REQUIRE(c, s->place < FAR / 2, "the layout is too long");
  s->closing -= s->closing < FAR ? step : 0;
  for (const crossing *e = old->cut; e < old->cut + old->count; e++, c->ticks++) {
    if (e->to != v) {
      s->cut[s->count++] = (crossing){e->to, e->from, MOST(e->ahead - step, -1), e->behind};
    } else if (e->ahead < step) {
      s->closing = LEAST(s->closing, e->behind);
    }
  }
  FOR_LINKS(a, c, v) {
    if (!m->at[a->to].placed) {
      crossing *e = s->cut + s->count++;
      for (; e > s->cut && (e[-1].to != a->to ? e[-1].to > a->to : e[-1].from > v); e--) {
        *e = e[-1], check_spend(c, 1);
      }
      int64_t cap = cap_of(c, a->length);
      *e = (crossing){a->to, v, cap, closed ? MOST(cap - s->place, -1) : -1};
    }
  }
  return s;
}

/* Lists the points that must come within some slack, the most urgent first. */
static uint32_t list_due(checker *c, const state *s, struct due *due) {
  uint32_t count = 0;
  int64_t slack = FAR;
  for (const crossing *e = s->cut, *end = e + s->count; e < end; e++) {
    slack = e->behind < c->line->from_origin.distance[e->to] ? LEAST(slack, e->ahead) : slack;
    if (slack < FAR && (e + 1 == end || e[1].to != e->to)) {
      uint32_t at = count++;
      for (; at > 0 && due[at - 1].slack > slack; at--, check_spend(c, 1)) {
        due[at] = due[at - 1];
      }
      due[at] = (struct due){e->to, slack, 0}, slack = FAR;
    }
  }
  return count;
}

static bool is_hopeless(checker *c, const march *m, const state *s) {
  const line_state *l = c->line;
  int64_t home = MOST(l->from_origin.distance[s->last], s->rest + m->at[l->origin].nearest);
  bool late = (l->around != 0 ? home : 0) > s->closing;
  check_wide walk = 0;
  for (struct due *d = m->due, *end = d + list_due(c, s, d); d < end && !late; d++) {
    late = (d->entry = pair_distance(c, s->last, d->point)) > d->slack;
    for (struct due *other = m->due; other < d && !late; other++, check_spend(c, 1)) {
      int64_t apart = pair_distance(c, d->point, other->point);
      walk -= MOST(other->entry - apart, 0);
      other->entry = LEAST(other->entry, apart), d->entry = LEAST(d->entry, apart);
    }
    late |= (walk += d->entry) > d->slack;
  }
  return late;
}

static state *try_next(checker *c, march *m) {
  state *s = after(c, m, next_local_point(c));
  struct tried *t = TAKE(c, struct tried, 1);
  *t = (struct tried){m->top->tried, s->last};
  m->top->tried = t;
  return s;
}

void rule_next(checker *c) {
  march *m = march_of(c);
  m->top = try_next(c, m);
  m->at[m->top->last].placed = true;
}

void rule_like(checker *c) {
  march *m = march_of(c);
  state *s = try_next(c, m);
  const state *failed = look_in_slot(c, STATES, next_number(c, 0, LAST_SLOT));
  REQUIRE(c, failed->last == s->last && failed->count == s->count, "that state has another cut");
  bool early = c->line->around == 0 || failed->place <= s->place || s->place > m->longest_cap;
  REQUIRE(c, early && failed->closing >= s->closing, "that state has less room to close");
  for (uint32_t i = 0, group = 0; i < s->count; i++) {
    const crossing *f = &failed->cut[i];
    REQUIRE(c, f->to == s->cut[i].to && f->from == s->cut[i].from, "that state has another cut");
    group = s->cut[group].to == f->to ? group : i;
    for (const crossing *e = s->cut + group; e->ahead > f->ahead || e->behind > f->behind;) {
      REQUIRE(c, ++e < s->cut + s->count && e->to == f->to, "that state has less room for an edge");
      check_spend(c, 1);
    }
  }
  check_drop(c, s);
}

void rule_back(checker *c) {
  march *m = march_of(c);
  line_state *l = c->line;
  state *s = m->top;
  bool is_start = s->before == NULL;
  REQUIRE(c, is_start || s->count > 0, "all points are placed");
  for (struct tried *t = s->tried; t != NULL; check_drop(c, t), t = s->tried) {
    m->at[t->point].tried_in = c->verdict->line, s->tried = t->more;
  }
  struct due urgent = list_due(c, s, m->due) > 0 ? *m->due : (struct due){l->origin, FAR, 0};
  int64_t radius = is_start && l->around != 0 ? 0 : LEAST(urgent.slack, s->closing);
  search_from(c, &l->near, is_start ? l->origin : s->last);
  for (uint32_t v = 0; search_next(c, &l->near, radius, &v);) {
    if (!m->at[v].placed && m->at[v].tried_in != c->verdict->line &&
        l->near.distance[v] + pair_distance(c, urgent.point, v) <= urgent.slack) {
      state *untried = after(c, m, v);
      REQUIRE(c, is_hopeless(c, m, untried), "a point that may come next has not been tried");
      check_drop(c, untried);
    }
  }
  c->refuted |= is_start;
  if (!is_start) {
    m->at[s->last].placed = false, m->top = s->before;
    keep_in_slot(c, STATES, next_number(c, 0, LAST_SLOT), s);
  }
}
