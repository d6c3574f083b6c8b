/* The rules `points`, `weights` and `cases`. A lemma says that the tree lacks some shape. */
#include "checker.h"

#include <string.h>

enum { MOST_POINTS = 64, MOST_NODES = 2 * MOST_POINTS - 1, SLOTS = 1 << 17, MOST_PAIRS = 256 };
#define HEAVIEST (INT64_C(1) << 50)
#define SET_OF(point) (UINT64_C(1) << (point))

typedef struct {
  unsigned count;
  uint64_t below[MOST_NODES]; /* the set of points under each node, as written: the first has all */
} shape;

typedef struct shape_state {
  int64_t count, distance[MOST_POINTS][MOST_POINTS];
  shape *lemmas[SLOTS];
} shape_state;

void rule_points(checker *c) {
  REQUIRE(c, c->shapes == NULL, "there are points already");
  shape_state *s = c->shapes = TAKE(c, shape_state, 1);
  for (uint32_t points[MOST_POINTS]; line_goes_on(c); s->count++) {
    REQUIRE(c, s->count < MOST_POINTS, "there are too many points");
    points[s->count] = next_point(c);
    for (int i = 0; i < s->count; i++) {
      s->distance[i][s->count] = s->distance[s->count][i] =
          pair_distance(c, points[s->count], points[i]);
    }
  }
}

/* Reads what both kinds of lemma start with, and returns the slot. */
static shape **next_lemma(checker *c, shape *tree) {
  REQUIRE(c, c->shapes != NULL, "`points` must come first");
  shape **slot = &c->shapes->lemmas[next_number(c, 0, SLOTS - 1)];
  *tree = (shape){0};
  for (int open = 1; open > 0;) {
    REQUIRE(c, tree->count < MOST_NODES, "the shape is too large");
    bool forks = strcmp(next_word(c), "*") == 0;
    tree->below[tree->count++] = forks ? 0 : SET_OF(word_number(c, 0, c->shapes->count - 1));
    open += forks ? 1 : -1;
  }
  REQUIRE(c, tree->count > 1, "a shape needs two points");
  for (uint64_t *node = tree->below + tree->count; node > tree->below;) {
    if (*--node == 0) { /* a branch of k points has 2k - 1 nodes */
      uint64_t one = node[1], other = node[2 * (size_t)__builtin_popcountll(one)];
      REQUIRE(c, (one & other) == 0, "the shape has a point twice");
      *node = one | other;
    }
  }
  return slot;
}

static void keep_lemma(checker *c, shape **slot, const shape *tree) {
  *slot = *slot != NULL ? *slot : TAKE(c, shape, 1);
  **slot = *tree;
  c->refuted |= tree->count <= 5; /* three points have only one shape */
}

void rule_weights(checker *c) {
  shape tree, **slot = next_lemma(c, &tree);
  int64_t load[MOST_NODES] = {0};
  check_wide sums[2] = {0, 0}; /* over the short pairs, and over the long */
  for (int pairs = 0; line_goes_on(c); pairs++) {
    REQUIRE(c, pairs < MOST_PAIRS, "there are too many pairs");
    int64_t u = next_number(c, 0, MOST_POINTS - 1), v = next_number(c, 0, MOST_POINTS - 1);
    REQUIRE(c, (tree.below[0] >> u & tree.below[0] >> v & 1) != 0, "the shape lacks this pair");
    int64_t weight = next_number(c, -HEAVIEST, HEAVIEST);
    sums[weight > 0] += (check_wide)MOST(weight, -weight) * c->shapes->distance[u][v];
    for (unsigned i = 0; i < tree.count; i++) {
      load[i] += ((tree.below[i] >> u ^ tree.below[i] >> v) & 1) != 0 ? weight : 0;
    }
  }
  for (unsigned i = 0; i < tree.count; i++) {
    REQUIRE(c, load[i] <= 0, "an edge bears more long weight than short");
  }
  REQUIRE(c, sums[0] > 0 && reaches_bound(c, sums[1], sums[0]), "the weights show a lower bound");
  keep_lemma(c, slot, &tree);
}

/* Whether each edge of `part` splits its points as one of the edges with these sides does. */
static bool splits_agree(const shape *part, const uint64_t *sides, unsigned count) {
  uint64_t all = part->below[0];
  for (const uint64_t *side = part->below + 1; side < part->below + part->count; side++) {
    unsigned i = 0;
    while (i < count && (sides[i] & all) != *side && (~sides[i] & all) != *side) {
      i++;
    }
    if (i == count) {
      return false;
    }
  }
  return true;
}

void rule_cases(checker *c) {
  shape tree, **slot = next_lemma(c, &tree);
  uint64_t hung = SET_OF(next_number(c, 0, c->shapes->count - 1));
  REQUIRE(c, (tree.below[0] & hung) == 0, "the shape has this point already");
  for (unsigned edge = 2; edge < tree.count; edge++) {
    uint64_t sides[MOST_NODES + 2];
    for (unsigned i = 0; i < tree.count; i++) {
      sides[i] = tree.below[i] | ((tree.below[edge] & ~tree.below[i]) == 0 ? hung : 0);
    }
    sides[tree.count] = tree.below[edge], sides[tree.count + 1] = hung;
    const shape *lemma = c->shapes->lemmas[next_number(c, 0, SLOTS - 1)];
    REQUIRE(c, lemma != NULL, "this slot is empty");
    REQUIRE(c, (lemma->below[0] & ~sides[0]) == 0 && splits_agree(lemma, sides, tree.count + 2),
            "this lemma is about another shape");
    check_spend(c, (uint64_t)lemma->count * tree.count / 4);
  }
  keep_lemma(c, slot, &tree);
}
