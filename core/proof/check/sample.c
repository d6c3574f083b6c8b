/* The rules on a sample, whose members are numbered from 0. */
#include "line.h"

#define MOST_MEMBERS 2048
#define MOST_IN_SET 128
#define WALK_SCALE 1024
#define D(u, v) s->distance[(u)*s->n + (v)]
#define CAP(u, v) s->cap[(u)*s->n + (v)] /* on v's place less u's; negative if v is left of u */

typedef struct sample {
  int64_t n, *distance, *cap, *trail; /* row n is that of the start */
  int64_t grain, trail_size;
  bool follows_twin[MOST_MEMBERS], precedes_twin[MOST_MEMBERS], has_mirror;
} sample;

/* A nogood's members and their limits, or a lemma's orders. */
typedef struct {
  int64_t last, count, pairs[][2];
} record;

static sample *sample_of(checker *c) {
  REQUIRE(c, line_of(c)->sample != NULL, "`sample` must come first");
  return c->line->sample;
}

static int64_t next_member(checker *c) { return next_number(c, 0, sample_of(c)->n - 1); }

/* Notes that u is left of v. True if that is a contradiction. */
static bool put_left(sample *s, int64_t u, int64_t v) {
  if (CAP(v, u) >= 0 && u != v) {
    s->trail[s->trail_size++] = CAP(v, u), s->trail[s->trail_size++] = v * s->n + u;
    CAP(v, u) = -D(v, u);
  }
  return u == v || CAP(u, v) < 0;
}

static bool are_twins(checker *c, const sample *s, int64_t u, int64_t v) {
  int64_t w = 0;
  while (w < s->n && (D(u, w) == D(v, w) || w == u || w == v)) {
    w++;
  }
  check_spend(c, (uint64_t)w);
  return w == s->n;
}

void rule_sample(checker *c) {
  line_state *l = line_of(c);
  REQUIRE(c, l->sample == NULL, "there is a sample already");
  sample *s = l->sample = TAKE(c, sample, 1);
  s->grain = next_number(c, 1, INT64_C(1) << 44);
  uint32_t points[MOST_MEMBERS] = {0};
  for (; line_goes_on(c); points[s->n++] = next_local_point(c)) {
    REQUIRE(c, s->n < MOST_MEMBERS, "the sample is too large");
  }
  s->distance = TAKE(c, int64_t, s->n * (s->n + 1)), s->cap = TAKE(c, int64_t, s->n * (s->n + 1));
  s->trail = TAKE(c, int64_t, 2 * s->n * s->n);
  for (int64_t v = 0; v < s->n; v++) {
    CAP(s->n, v) = FAR;
    search_from(c, &l->near, points[v]);
    for (int64_t u = 0; u < v; u++) {
      D(u, v) = D(v, u) = search_to(c, &l->near, points[u]);
      CAP(u, v) = CAP(v, u) = cap_of(c, D(u, v));
      REQUIRE(c, D(u, v) > 0, "a point is listed twice");
      REQUIRE(c, D(u, v) >> 44 == 0 && CAP(u, v) >> 53 == 0, "the members lie too far apart");
      REQUIRE(c, l->around == 0 || 3 * CAP(u, v) < l->around, "the sample may wind round");
    }
  }
  for (int64_t v = 0; v < s->n; v++) {
    for (int64_t u = 0; u < v; u++) {
      if (are_twins(c, s, u, v)) {
        s->precedes_twin[u] = s->follows_twin[v] = true;
        put_left(s, u, v);
      }
    }
  }
}

void rule_mirror(checker *c) {
  sample *s = sample_of(c);
  int64_t u = next_member(c), v = next_member(c);
  REQUIRE(c, u != v && !s->has_mirror, "one pair of two members may be put in order, once");
  REQUIRE(c, !s->follows_twin[u] && !s->precedes_twin[v], "it takes a first twin and a last one");
  s->has_mirror = true;
  c->refuted |= put_left(s, u, v);
}

/* Adds the order that a hint gives. True if that is a contradiction. */
static bool follow_hint(checker *c, sample *s) {
  int64_t hint = next_number(c, -2 * MOST_MEMBERS, LAST_SLOT), open = 0, at = 0, sum = 0;
  if (hint < 0) {
    int64_t first = at = next_member(c);
    for (int64_t next = 0; ++hint < 0; at = next) {
      next = next_member(c);
      REQUIRE(c, llabs(sum += CAP(at, next)) < FAR, "the chain is too long");
    }
    REQUIRE(c, sum < D(first, at), "the chain leaves room on the right");
    return put_left(s, at, first);
  }
  const record *r = look_in_slot(c, LEMMAS, hint);
  check_spend(c, (uint64_t)r->count);
  for (int64_t i = 0; i < r->count; i++) {
    bool known = CAP(r->pairs[i][1], r->pairs[i][0]) < 0;
    open += !known, at = known ? at : i;
  }
  REQUIRE(c, open <= 1, "two orders of that lemma are open");
  return open == 0 || put_left(s, r->pairs[at][1], r->pairs[at][0]);
}

void rule_lemma(checker *c) {
  sample *s = sample_of(c);
  int64_t slot = next_number(c, 0, LAST_SLOT), count = next_number(c, 0, s->n * s->n);
  record *r = check_take(c, sizeof *r + (size_t)count * sizeof *r->pairs);
  bool contradicted = false;
  for (s->trail_size = 0; r->count < count; r->count++) {
    int64_t u = r->pairs[r->count][0] = next_member(c), v = r->pairs[r->count][1] = next_member(c);
    REQUIRE(c, u != v, "an order needs two members");
    contradicted |= put_left(s, u, v);
  }
  while (line_goes_on(c)) {
    contradicted |= follow_hint(c, s);
  }
  REQUIRE(c, contradicted, "the hints lead to no contradiction");
  for (; s->trail_size > 0; s->trail_size -= 2) {
    s->cap[s->trail[s->trail_size - 1]] = s->trail[s->trail_size - 2];
  }
  c->refuted |= count == 0 || (count == 1 && put_left(s, r->pairs[0][1], r->pairs[0][0]));
  keep_in_slot(c, LEMMAS, slot, r);
}

void rule_tighten(checker *c) {
  sample *s = sample_of(c);
  REQUIRE(c, s->n <= MOST_IN_SET, "the sample is too large for this rule");
  do {
    for (int64_t via = 0; via < s->n && !c->refuted;
         via++, check_spend(c, (uint64_t)(s->n * s->n))) {
      for (int64_t u = 0, n = s->n, *row = s->cap; u < n && !c->refuted; u++, row += n) {
        for (int64_t v = 0, *onward = &CAP(via, 0), to_via = row[via]; v < n; v++) {
          row[v] = LEAST(row[v], to_via + onward[v]);
        }
        c->refuted = row[u] < 0;
      }
    }
    s->trail_size = 0;
    for (int64_t at = 0; at < s->n * s->n; at++) {
      if (s->cap[at] < s->distance[at] && s->cap[at] > -s->distance[at]) {
        s->cap[at] = -s->distance[at], s->trail_size = 1;
      }
    }
  } while (s->trail_size > 0 && !c->refuted);
  s->trail_size = 0;
}

/* Reads a last member and a set. Each limit starts as the cap. */
static record *next_nogood(checker *c, const sample *s, int64_t highest_last) {
  REQUIRE(c, s->n <= MOST_IN_SET, "the sample is too large for this rule");
  int64_t last = next_number(c, 0, highest_last), pairs[MOST_IN_SET][2], count = 0;
  for (int64_t from = 0; from < s->n; from += 32) {
    int64_t bits = next_number(c, 0, (INT64_C(1) << LEAST(32, s->n - from)) - 1);
    for (; bits != 0; bits &= bits - 1, count++) {
      pairs[count][0] = from + __builtin_ctzll((uint64_t)bits);
      pairs[count][1] = CAP(last, pairs[count][0]);
    }
  }
  REQUIRE(c, count > 0, "the set is empty");
  check_spend(c, (uint64_t)(count * count));
  record *r = check_take(c, sizeof *r + (size_t)count * sizeof *r->pairs);
  r->last = last, r->count = count;
  memcpy(r->pairs, pairs, (size_t)count * sizeof *pairs);
  return r;
}

void rule_nogood(checker *c) {
  sample *s = sample_of(c);
  int64_t slot = next_number(c, 0, LAST_SLOT), *limit[MOST_IN_SET] = {0};
  record *r = next_nogood(c, s, s->n);
  for (int64_t i = 0; i < r->count; i++) {
    limit[r->pairs[i][0]] = &r->pairs[i][1];
  }
  for (int64_t left = next_number(c, 0, r->last < s->n ? r->count : 0); left > 0; left--) {
    int64_t *own = limit[next_member(c)];
    REQUIRE(c, own != NULL, "a limit is on no member of the set");
    int64_t given = next_number(c, 0, FAR / 2);
    *own = LEAST(*own, given);
  }
  bool covered[MOST_IN_SET] = {0};
  while (line_goes_on(c)) {
    const record *used = look_in_slot(c, NOGOODS, next_number(c, 0, LAST_SLOT));
    int64_t v = used->last;
    REQUIRE(c, v < s->n, "that nogood is of the start");
    for (int64_t i = 0; i < used->count; i++, c->ticks++) {
      int64_t u = used->pairs[i][0];
      REQUIRE(c, u != v && limit[u] != NULL, "that nogood needs other members");
      REQUIRE(c, LEAST(*limit[u] - D(r->last, v), CAP(v, u)) <= used->pairs[i][1],
              "that nogood needs lower limits");
    }
    covered[v] = true;
  }
  for (int64_t i = 0; i < r->count; i++) {
    for (int64_t v = r->pairs[i][0], j = 0; !covered[v]; j++) {
      REQUIRE(c, j < r->count, "a member may come first");
      int64_t u = r->pairs[j][0];
      covered[v] = CAP(v, u) < 0 || D(r->last, v) + D(v, u) > r->pairs[j][1];
    }
  }
  c->refuted |= r->last == s->n;
  keep_in_slot(c, NOGOODS, slot, r);
}

void rule_walk(checker *c) {
  sample *s = sample_of(c);
  int64_t slot = next_number(c, 0, LAST_SLOT), most = (INT64_C(1) << 53) / s->grain;
  record *r = next_nogood(c, s, s->n - 1);
  int64_t potential[MOST_IN_SET], key[MOST_IN_SET], open[MOST_IN_SET], entry[2] = {FAR, FAR};
  check_wide inner = 0;
  for (int64_t i = 0; i < r->count; i++) {
    inner -= 2 * (potential[i] = s->grain * next_number(c, -most, most));
    int64_t way = WALK_SCALE * D(r->last, r->pairs[i][0]) + potential[i];
    entry[1] = LEAST(entry[1], MOST(entry[0], way)), entry[0] = LEAST(entry[0], way);
    key[i] = FAR, open[i] = i;
  }
  REQUIRE(c, r->count > 1, "a walk needs two members");
  for (int64_t left = r->count - 1, newest = left; left > 0;) { /* Prim's method */
    int64_t best = 0, *row = &D(r->pairs[newest][0], 0);
    for (int64_t i = 0; i < left; i++) {
      int64_t cost =
          WALK_SCALE * row[r->pairs[open[i]][0]] + potential[newest] + potential[open[i]];
      key[i] = LEAST(key[i], cost), best = key[i] < key[best] ? i : best;
    }
    inner += key[best], newest = open[best], left--;
    key[best] = key[left], open[best] = open[left];
  }
  for (int64_t i = 0; i < r->count; i++) {
    bool enters = WALK_SCALE * D(r->last, r->pairs[i][0]) + potential[i] == entry[0];
    check_wide length = inner + entry[enters] + potential[i];
    r->pairs[i][1] = length > 0 ? (int64_t)((length - 1) / WALK_SCALE) : 0;
  }
  keep_in_slot(c, NOGOODS, slot, r);
}
