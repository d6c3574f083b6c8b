/* The rules `origin` and `sides`, and the slots. */
#include "line.h"

line_state *line_of(checker *c) {
  REQUIRE(c, c->line != NULL, "`origin` must come first");
  return c->line;
}

uint32_t next_local_point(checker *c) {
  uint32_t v = next_point(c);
  REQUIRE(c, line_of(c)->from_origin.distance[v] < FAR, "no path joins it to the origin");
  return v;
}

int64_t cap_of(checker *c, int64_t distance) {
  check_wide cap = (check_wide)distance * c->line->span / c->line->length;
  REQUIRE(c, cap < FAR, "a cap is too large");
  return (int64_t)cap;
}

void keep_in_slot(checker *c, shelf s, int64_t slot, void *record) {
  line_state *l = c->line;
  size_t at = (size_t)slot * SHELVES + s;
  if (at >= l->slot_count) {
    void **more = TAKE(c, void *, 2 * at + 1);
    memcpy(more, l->slots != NULL ? l->slots : more, l->slot_count * sizeof *more);
    check_drop(c, l->slots);
    l->slots = more, l->slot_count = 2 * at + 1;
  }
  check_drop(c, l->slots[at]);
  l->slots[at] = record;
}

const void *look_in_slot(checker *c, shelf s, int64_t slot) {
  size_t at = (size_t)slot * SHELVES + s;
  REQUIRE(c, at < c->line->slot_count && c->line->slots[at] != NULL, "the slot is empty");
  return c->line->slots[at];
}

void rule_origin(checker *c) {
  check_wide num = c->verdict->num, den = c->verdict->den;
  REQUIRE(c, c->line == NULL, "there is an origin already");
  REQUIRE(c, num >> 96 == 0 && num / den >> 28 == 0, "the bound is too large");
  line_state *l = c->line = TAKE(c, line_state, 1);
  search *s = &l->from_origin;
  search_from(c, s, l->origin = next_point(c));
  uint32_t unit = 0, v = 0;
  int64_t arcs = 0, points = 0, shortest = FAR;
  while (search_next(c, s, FAR, &v)) {
    FOR_LINKS(a, c, v) {
      for (uint32_t rest = a->length, next = 0; rest != 0 && unit != 1; unit = rest, rest = next) {
        next = unit % rest;
      }
    }
  }
  REQUIRE(c, unit > 0, "the origin has no neighbour");
  l->span = l->length = 1;
  for (uint32_t u = 0; u < c->input->vertex_count; u++) {
    points += c->point[u] == u;
    for (link *a = c->first[u]; s->distance[u] < FAR && a < c->first[u + 1]; a++, arcs++) {
      a->length /= unit;
      shortest = LEAST(shortest, a->length);
      check_wide cap = (num * a->length - 1) / den;
      if (cap * l->length > (check_wide)l->span * a->length) {
        l->span = (int64_t)cap, l->length = a->length;
      }
    }
    s->distance[u] /= s->distance[u] < FAR ? unit : 1;
  }
  l->depth = s->distance[v];
  if (strcmp(c->verdict->host, "cycle") == 0 && s->seen_count == points && arcs >= 2 * points) {
    l->around = MOST(2 * l->depth, points * shortest);
  }
}

/* A lower bound on the distance of the two marks, by way of the landmark. */
static int64_t marks_apart(checker *c, const uint32_t mark[2]) {
  return llabs(search_to(c, &c->line->near, mark[0]) - search_to(c, &c->line->near, mark[1]));
}

void rule_sides(checker *c) {
  line_state *l = line_of(c);
  uint32_t left = next_local_point(c), right = next_local_point(c), mark[2] = {left, right};
  const int64_t *home = l->from_origin.distance;
  search_from(c, &l->near, right);
  int64_t apart = marks_apart(c, mark);
  while (line_goes_on(c)) {
    if (strcmp(next_word(c), "from") == 0) {
      search_from(c, &l->near, next_local_point(c));
      continue;
    }
    bool side = strcmp(c->word, "right") == 0;
    REQUIRE(c, side || strcmp(c->word, "left") == 0, "`left`, `right` or `from` is expected");
    uint32_t u = mark[side], v = next_local_point(c);
    int64_t before = MOST(apart, marks_apart(c, mark)), cap = cap_of(c, pair_distance(c, u, v));
    mark[side] = v;
    apart = marks_apart(c, mark);
    REQUIRE(c, before + apart > cap, "this move may pass over the other mark");
    REQUIRE(c, l->around == 0 || home[u] + home[v] > cap, "this move may pass over the origin");
  }
  REQUIRE(c, left != right && mark[0] == right && mark[1] == left, "the marks have not swapped");
  c->refuted = true;
}
