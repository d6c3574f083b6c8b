/* The work on one state: a search over splits, kept on a stack of its own so that it can pause. */
#ifndef CORE_HOST_TREE_DP_FRAME_H
#define CORE_HOST_TREE_DP_FRAME_H

#include "core/host/tree_dp/memo.h"
#include "core/host/tree_dp/region.h"
#include "core/host/tree_dp/witness.h"

/* A side is where an atom goes: below one child, or on the node itself. A set of sides has bit j
 * for child j, and this bit for the node. */
#define AT_NODE (UINT64_C(1) << DP_MAX_CHILDREN)

/* A case distinction: whether some vertex below a child has at least this profile. */
typedef struct dp_case dp_case;

struct dp_case {
  const dp_case *next;
  uint32_t side;
  bool present;      /* which of the two cases this is */
  int64_t profile[]; /* over the pins of that child */
};

typedef enum {
  SPLIT_OCCUPANT,  /* tries each occupant of the node, then none */
  SPLIT_NEW,       /* its consequences are not yet drawn */
  SPLIT_BRANCHING, /* tries each side for one atom */
  SPLIT_WHOLE,     /* every atom has its side */
} dp_stage;

/* A partial decision on what goes to the node and to each child. */
typedef struct dp_split dp_split;

struct dp_split {
  dp_split *next; /* the one to try if this one fails */
  dp_stage stage;
  uint32_t occupant; /* a near vertex, or NO_VERTEX */
  uint32_t atom;     /* the one being branched on */
  uint64_t untried;  /* its sides that are still to try */
  const dp_case *cases;
  /* The depths allowed for each near vertex. hi is UNREACHABLE unless it is or becomes a pin. */
  int64_t *lo, *hi;
  uint64_t *sides; /* for each atom, the children that it may go to */
};

typedef struct {
  uint32_t node, size;
  int64_t length, reach; /* the least and the largest depth below it */
} dp_child;

typedef struct dp_frame dp_frame;

struct dp_frame {
  dp_frame *caller;
  stack_alloc_top base; /* the stack before this frame */
  dp_state state;
  dp_region region;
  uint32_t child_count;
  dp_child *children;
  dp_split *splits, *unused; /* the current split is the first; dropped ones are used again */
  uint64_t opened_at;        /* in the DP's work */
};

typedef struct {
  scaled_input input;
  dp_region_finder finder;
  dp_memo memo;
  stack_alloc stack, scratch;
  dp_frame *frame;  /* the innermost */
  uint64_t work;    /* ticks on this goal */
  bool just_failed; /* the memo's next failure was just worked out, so it counts as no hit */
  solver_tuning tuning;
  dp_witness *witness; /* NULL unless one meets the goal and every failure so far is a proof */
} tree_dp;

static inline bool one_side(uint64_t sides) { return (sides & (sides - 1)) == 0; }

static inline uint32_t first_side(uint64_t sides) { return (uint32_t)__builtin_ctzll(sides); }

static inline uint64_t sides_of(const dp_frame *f, const dp_split *s, uint32_t near) {
  return s->sides[f->region.atom_of[near]];
}

/* Makes the state the innermost frame, unless it is too large or there is no memory. */
bool dp_frame_open(tree_dp *dp, const dp_state *state);
void dp_frame_close(tree_dp *dp);

/* Pushes a copy of the current split, which is NULL without memory. */
dp_split *dp_split_fork(tree_dp *dp);
void dp_split_drop(dp_frame *f);

/* One step on the current split, which is not yet whole. */
void dp_split_advance(tree_dp *dp);

/* Draws the consequences of a split. False if it has no solution, or without memory. */
bool dp_split_narrow(tree_dp *dp, dp_split *s);

typedef enum {
  JOIN_CHANGED, /* the split was dropped or divided */
  JOIN_WAITING, /* for the answer to the state `wanted`, which is in the scratch stack */
  JOIN_SOLVED,
} dp_join_status;

/* Puts together the children's answers for the current split, which is whole. */
dp_join_status dp_join(tree_dp *dp, dp_state *wanted, dp_solution **solution);

#endif
