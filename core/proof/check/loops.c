/* The rules `chain`, `loop` and `arcs`. */
#include "checker.h"

enum { MOST_STEPS = 2048, MOST_ARCS = 256 };

void rule_chain(checker *c) {
  uint32_t first = next_point(c), last = first;
  int64_t longest = 0;
  while (line_goes_on(c)) {
    uint32_t next = next_point(c);
    int64_t step = pair_distance(c, last, next);
    longest = MOST(longest, step), last = next;
  }
  REQUIRE(c, longest > 0 && reaches_bound(c, pair_distance(c, first, last), longest),
          "the ends are too close for the longest step");
  c->refuted = true;
}

typedef struct {
  size_t steps, arcs;
  uint32_t *point;    /* by step where it starts, and the first again */
  int64_t *length;    /* by step */
  int64_t *distance;  /* rows of steps + 1, by `point`; NULL if arcs have several steps */
  bool *is_ruled_out; /* rows of `arcs`: the chord between two, or all that lies behind it */
} loop;

/* With `arcs` 0, each step is one. */
static loop next_loop(checker *c, int64_t arcs, int64_t most_steps) {
  size_t steps = (size_t)next_number(c, MOST(arcs, 3), most_steps);
  loop l = {steps, arcs > 0 ? (size_t)arcs : steps, TAKE(c, uint32_t, steps + 1),
            TAKE(c, int64_t, steps), .distance = NULL};
  l.is_ruled_out = TAKE(c, bool, l.arcs *l.arcs);
  l.point[0] = next_point(c);
  for (size_t i = 1; i <= steps; i++) {
    l.point[i] = i < steps ? next_point(c) : l.point[0];
    l.length[i - 1] = pair_distance(c, l.point[i - 1], l.point[i]);
    REQUIRE(c, l.length[i - 1] > 0, "a step has no length");
  }
  return l;
}

#define D(i, j) l->distance[(i) * (l->steps + 1) + (j)]

/* Tries the eight ways to pair each step's ends with the two others'. */
static bool rules_out_triangle(checker *c, const loop *l, size_t a, size_t b, size_t z) {
  int64_t most = 0;
  for (size_t way = 0; way < 8; way++) {
    size_t i = way & 1, j = way >> 1 & 1, k = way >> 2;
    most = MOST(most, D(a + i, b + 1 - j) + D(b + j, z + 1 - k) + D(z + k, a + 1 - i));
  }
  check_spend(c, 32);
  return reaches_bound(c, most, l->length[a] + l->length[b] + l->length[z]);
}

/* Rules out each chord that is no side of a triangle whose other two sides stand. */
static void refute_polygon(checker *c, loop *l) {
  for (size_t span = 2; span < l->arcs; span++) {
    for (size_t a = 0, b = span; b < l->arcs; a++, b++) {
      bool *from_a = l->is_ruled_out + a * l->arcs, *from_b = l->is_ruled_out + b * l->arcs;
      size_t apex = from_a[b] || from_b[a] ? b : a + 1;
      while (apex < b && (from_a[apex] || from_b[apex] ||
                          (l->distance != NULL && rules_out_triangle(c, l, a, apex, b)))) {
        apex++;
      }
      from_a[b] = from_b[a] = apex == b;
      check_spend(c, 1 + (apex - a) / 8);
    }
  }
  REQUIRE(c, l->is_ruled_out[l->arcs - 1], "the loop has a triangulation below the bound");
  c->refuted = true;
  check_drop(c, l->point), check_drop(c, l->length);
  check_drop(c, l->distance), check_drop(c, l->is_ruled_out);
}

void rule_loop(checker *c) {
  loop steps = next_loop(c, 0, MOST_STEPS), *l = &steps;
  l->distance = TAKE(c, int64_t, (l->steps + 1) * (l->steps + 1));
  for (size_t a = 0; a <= l->steps; a++) {
    search_from(c, &c->pairs, l->point[a]);
    for (size_t b = 0; b < a; b++) {
      D(a, b) = D(b, a) = search_to(c, &c->pairs, l->point[b]);
    }
  }
  for (size_t b = 0; b < l->steps; b++) {
    for (size_t a = 0; a + 1 < b; a++) {
      int64_t apart = MOST(D(a, b) + D(a + 1, b + 1), D(a, b + 1) + D(a + 1, b));
      l->is_ruled_out[a * l->arcs + b] = reaches_bound(c, apart, l->length[a] + l->length[b]);
    }
    check_spend(c, 16 * b);
  }
  refute_polygon(c, l);
}

void rule_arcs(checker *c) {
  loop l = next_loop(c, next_number(c, 3, MOST_ARCS), MOST(c->input->vertex_count, 3));
  for (size_t a = 0; a < l.arcs; a++) {
    int64_t longest = 0;
    search_clear(c, &c->from_arc, 1);
    for (size_t i = a * l.steps / l.arcs; i < (a + 1) * l.steps / l.arcs; i++) {
      search_add(&c->from_arc, l.point[i], 0, 0), search_add(&c->from_arc, l.point[i + 1], 0, 0);
      longest = MOST(longest, l.length[i]);
    }
    for (size_t b = 0; b < l.arcs; b++) {
      check_wide num = 1, den = 0; /* the least price of a step of b */
      for (size_t j = b * l.steps / l.arcs; j < (b + 1) * l.steps / l.arcs; j++) {
        int64_t apart = search_to(c, &c->from_arc, l.point[j]);
        apart += search_to(c, &c->from_arc, l.point[j + 1]);
        if (apart * den < num * (longest + l.length[j])) {
          num = apart, den = longest + l.length[j];
        }
      }
      l.is_ruled_out[a * l.arcs + b] = (a > b + 1 || b > a + 1) && reaches_bound(c, num, den);
    }
    check_spend(c, 2 * l.steps + 16 * l.arcs);
  }
  refute_polygon(c, &l);
}
