/* What the rules share. A rule reads the rest of its line, and returns only if its step holds. */
#ifndef PROOF_CHECKER_H
#define PROOF_CHECKER_H

#include "check.h"

#include <setjmp.h>

#define FAR (INT64_C(1) << 60) /* above every distance */
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define MOST(a, b) ((a) > (b) ? (a) : (b))
#define REQUIRE(c, holds, fault) ((holds) ? (void)0 : check_fail(c, CHECK_REJECTED, fault))
#define TAKE(c, type, count) ((type *)check_take(c, (size_t)(count) * sizeof(type)))
#define FOR_LINKS(a, c, v) for (link * (a) = (c)->first[v]; (a) < (c)->first[(v) + 1]; (a)++)

typedef struct {
  uint32_t to, length;
} link;

/* Dijkstra's method, which goes only as far as it is asked to. Start it from zero. */
typedef struct {
  int64_t *distance, scale;              /* FAR if not seen; every length counts `scale` times */
  uint32_t *source, *seen, *heap, *slot; /* by point its nearest source; the points seen so far */
  uint32_t seen_count, heap_count;
} search;

typedef struct {
  const check_input *input;
  check_verdict *verdict; /* has the host and the bound */
  bool refuted;           /* a step has shown that no embedding is below the bound */
  uint32_t *point;        /* by vertex: the one vertex that stands for all at distance 0 from it */
  link **first;           /* by point: its arcs, one for each neighbour */
  search pairs, from_arc; /* for pair_distance; for `arcs` */
  struct known_pair *known;
  struct line_state *line;
  struct shape_state *shapes;
  struct block *blocks;
  size_t bytes, at, end, size; /* allocated; of `buffer`; of `word` */
  uint64_t ticks;
  char step[16], word[1 << 16], buffer[1 << 16];
  jmp_buf failed;
} checker;

_Noreturn void check_fail(checker *c, enum check_status status, const char *fault);
void check_spend(checker *c, uint64_t ticks);
void *check_take(checker *c, size_t bytes); /* zeroed, and freed at the end */
void check_drop(checker *c, void *memory);
/* Whether num / den is at least the proof's bound. Needs num >= 0 and den > 0. */
bool reaches_bound(const checker *c, check_wide num, check_wide den);

bool line_goes_on(checker *c);
const char *next_word(checker *c);
int64_t word_number(checker *c, int64_t least, int64_t most); /* of the word just read */
int64_t next_number(checker *c, int64_t least, int64_t most);
uint32_t next_point(checker *c);

uint32_t find_root(uint32_t *parent, uint32_t v);
void load_points(checker *c);
void search_clear(checker *c, search *s, int64_t scale);
void search_add(search *s, uint32_t v, int64_t distance, uint32_t source);
void search_from(checker *c, search *s, uint32_t v);
/* Stores the nearest point not yet visited. False if there is none within `radius`. */
bool search_next(checker *c, search *s, int64_t radius, uint32_t *v);
int64_t search_to(checker *c, search *s, uint32_t v); /* it must be reachable */
int64_t pair_distance(checker *c, uint32_t u, uint32_t v);

typedef void rule(checker *c);
rule rule_origin, rule_sides, rule_ball, rule_peel, rule_next, rule_like, rule_back;
rule rule_sample, rule_mirror, rule_lemma, rule_tighten, rule_nogood, rule_walk;
rule rule_loop, rule_arcs, rule_chain, rule_points, rule_weights, rule_cases;

#endif
