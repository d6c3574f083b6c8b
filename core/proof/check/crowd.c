/* The rules `ball` and `peel`: a walk through the members near a point is too long for its caps. */
#include "line.h"

/* The tree of single linkage. Its leaves are the members, from 1; each other node joins two. */
typedef struct {
  int64_t level; /* of a leaf: its potential */
  uint32_t point, parent, mark;
} node;

typedef struct {
  int64_t scale;
  uint32_t count, *member; /* by point: its leaf, or 0 */
  node *nodes;
} crowd;

typedef struct {
  int64_t cost;
  uint32_t a, b;
} meeting;

static int by_cost(const void *a, const void *b) {
  int64_t first = ((const meeting *)a)->cost, second = ((const meeting *)b)->cost;
  return (first > second) - (first < second);
}

/* One search from all members at once shows where their regions meet (Mehlhorn's method). */
static crowd read_crowd(checker *c) {
  uint32_t n = c->input->vertex_count;
  search *s = &line_of(c)->near;
  REQUIRE(c, !c->refuted, "the bound is shown already");
  int64_t scale = next_number(c, 1, LEAST(1 << 20, FAR / 8 / c->line->depth));
  crowd w = {scale, 0, TAKE(c, uint32_t, n), TAKE(c, node, 2 * n)};
  search_clear(c, s, scale);
  do {
    uint32_t v = next_local_point(c);
    REQUIRE(c, w.member[v] == 0, "a point is listed twice");
    w.nodes[w.member[v] = ++w.count] = (node){next_number(c, 0, FAR / 8), v, 0, 0};
    search_add(s, v, w.nodes[w.count].level, w.count);
  } while (line_goes_on(c));
  meeting *first = TAKE(c, meeting, c->input->edge_count + n), *end = first;
  for (uint32_t v = 0; search_next(c, s, FAR, &v);) {
    *end = (meeting){s->distance[v] + w.nodes[w.member[v]].level, s->source[v], w.member[v]};
    end += w.member[v] != 0;
  }
  for (const uint32_t *v = s->seen; v < s->seen + s->seen_count; v++) {
    FOR_LINKS(a, c, *v) {
      int64_t cost = s->distance[*v] + scale * a->length + s->distance[a->to];
      if (s->source[*v] < s->source[a->to]) {
        *end++ = (meeting){cost, s->source[*v], s->source[a->to]};
      }
    }
  }
  qsort(first, (size_t)(end - first), sizeof *first, by_cost);
  uint32_t *top = TAKE(c, uint32_t, 2 * w.count), newest = w.count;
  for (uint32_t i = 0; i < 2 * w.count; i++) {
    top[i] = i;
  }
  for (const meeting *m = first; m < end; m++) {
    uint32_t a = find_root(top, m->a), b = find_root(top, m->b);
    if (a != b) {
      w.nodes[++newest].level = m->cost;
      top[a] = top[b] = w.nodes[a].parent = w.nodes[b].parent = newest;
    }
  }
  return w;
}

/* Takes in the members by their distance from v, until they cannot fit to one side or to two. */
static bool overflows(checker *c, crowd *w, uint32_t v, int sides) {
  search *s = &c->line->near;
  check_wide tree = 0;
  int64_t highest = 0, least = FAR, count = 0;
  search_from(c, s, v);
  for (uint32_t u = 0; count < w->count && search_next(c, s, FAR, &u);) {
    uint32_t at = w->member[u];
    if (at != 0) {
      least = LEAST(least, w->nodes[at].level);
      tree -= 2 * w->nodes[at].level;
      for (; at != 0 && w->nodes[at].mark != v + 1; at = w->nodes[at].parent, c->ticks++) {
        w->nodes[at].mark = v + 1;
      }
      tree += w->nodes[at].level, count++;
      highest = MOST(highest, w->nodes[at].level);
      int64_t ends = least + (sides == 1 ? w->nodes[w->member[v]].level : least);
      check_wide loop = highest - (check_wide)w->scale * sides * s->distance[u];
      if (tree + MOST(ends, loop) > (check_wide)w->scale * sides * cap_of(c, s->distance[u])) {
        return true;
      }
    }
  }
  return false;
}

void rule_ball(checker *c) {
  uint32_t centre = next_local_point(c);
  crowd w = read_crowd(c);
  REQUIRE(c, c->refuted = overflows(c, &w, centre, 2), "the members may fit round the centre");
}

void rule_peel(checker *c) {
  REQUIRE(c, line_of(c)->around == 0, "a closed layout has no first point");
  crowd w = read_crowd(c);
  for (uint32_t i = 1; i <= w.count; i++) {
    REQUIRE(c, c->refuted = overflows(c, &w, w.nodes[i].point, 1), "a member may come first");
  }
}
