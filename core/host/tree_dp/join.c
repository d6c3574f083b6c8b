/* The children of a whole split are solved apart. Where their solutions clash, the split is divided
 * into two cases that cover all solutions, and of which neither allows the present ones. */
#include "core/host/tree_dp/frame.h"

#include <string.h>

/* The part of a split that goes to one child. */
typedef struct {
  dp_state state; /* of size 0 if it is empty */
  uint32_t *near; /* for each pin its place in the region */
  int64_t length; /* of the edge to the child */
  const dp_solution *solution;
} subproblem;

typedef struct {
  tree_dp *dp;
  const dp_frame *frame;
  dp_split *split;
  subproblem subproblems[DP_MAX_CHILDREN];
  int64_t *depths; /* of the near vertices that are pins */
} joining;

static uint32_t side_at(const joining *j, uint32_t near) {
  return first_side(sides_of(j->frame, j->split, near));
}

static bool is_cut(const joining *j, const dp_link *l) {
  return l->to == NO_VERTEX || side_at(j, l->to) != side_at(j, l->from);
}

/* Restates a type or a profile on the near vertices `from` for those in `to`, and for depths
 * measured `length` away: carried(y) = min over x of row(x) + D(x, y), less `length`. That is exact
 * because every path out of a child's set passes one of its pins. Those are `to` when a type is
 * passed down, `from` when a profile is passed up, and both when one child's profile becomes a type
 * of another. */
static void carry(const joining *j, const int64_t *row, const uint32_t *from, uint32_t from_count,
                  const uint32_t *to, uint32_t to_count, int64_t length, int64_t *carried) {
  for (uint32_t y = 0; y < to_count; y++) {
    const int64_t *apart = j->frame->region.rows[to[y]];
    int64_t least = UNREACHABLE;
    for (uint32_t x = 0; x < from_count; x++) {
      least = MIN(least, row[x] + apart[from[x]]);
    }
    carried[y] = least - length;
  }
  j->dp->input.meter->ticks += 4 + (uint64_t)from_count * to_count / 2;
}

static bool find_pins(joining *j, uint32_t side) {
  const dp_region *r = &j->frame->region;
  stack_alloc *scratch = &j->dp->scratch;
  subproblem *s = &j->subproblems[side];
  dp_state *state = &s->state;
  state->cuts = STACK_NEW(scratch, uint32_t, r->link_count);
  state->pins = STACK_NEW(scratch, uint32_t, r->near_count);
  s->near = STACK_NEW(scratch, uint32_t, r->near_count);
  for (const dp_link *l = r->links; l < r->links + r->link_count && !scratch->memory->failed; l++) {
    if (side_at(j, l->from) == side && is_cut(j, l)) {
      state->cuts[state->cut_count++] = l->arc;
      if (state->pin_count == 0 || s->near[state->pin_count - 1] != l->from) {
        s->near[state->pin_count] = l->from;
        state->pins[state->pin_count++] = r->vertices[l->from];
      }
    }
  }
  size_t width = state->pin_count;
  state->lo = STACK_NEW(scratch, int64_t, width);
  state->hi = STACK_NEW(scratch, int64_t, width);
  state->apart = STACK_NEW(scratch, int64_t, width * width);
  for (size_t x = 0; x < width && !scratch->memory->failed; x++) {
    state->lo[x] = j->split->lo[s->near[x]] - s->length;
    state->hi[x] = MIN(j->split->hi[s->near[x]], j->frame->children[side].reach) - s->length;
    for (size_t y = 0; y < width; y++) {
      state->apart[x * width + y] = r->rows[s->near[x]][s->near[y]];
    }
  }
  j->dp->input.meter->ticks += 20 + r->link_count + width * width / 2;
  return !scratch->memory->failed;
}

static int64_t *next_type(const dp_state *state) {
  return state->types + (size_t)state->type_count * state->pin_count;
}

/* Keeps the type written at next_type, unless the state implies it already. */
static void admit_type(dp_state *state) {
  if (!dp_state_implies(state, next_type(state))) {
    state->type_count = dp_keep_maximal(state->types, state->type_count, state->pin_count);
  }
}

static void add_carried_type(const joining *j, subproblem *s, const int64_t *row,
                             const uint32_t *from, uint32_t from_count, int64_t further) {
  carry(j, row, from, from_count, s->near, s->state.pin_count, s->length + further,
        next_type(&s->state));
  admit_type(&s->state);
}

/* If a vertex with the case's profile c is present, the other children must keep clear of it.
 * Otherwise every vertex of that child has profile(x) <= c(x) - 1 at some pin x, which is to say
 * that it meets the type 1 - c. */
static void add_case_type(const joining *j, subproblem *s, const dp_case *c) {
  const subproblem *about = &j->subproblems[c->side];
  if (c->present && about != s) {
    add_carried_type(j, s, c->profile, about->near, about->state.pin_count, about->length);
  } else if (!c->present && about == s) {
    for (uint32_t x = 0; x < s->state.pin_count; x++) {
      next_type(&s->state)[x] = 1 - c->profile[x];
    }
    admit_type(&s->state);
  }
}

static bool is_pin_elsewhere(const joining *j, uint32_t near, uint32_t side) {
  return j->split->hi[near] != UNREACHABLE && side_at(j, near) != side;
}

/* Below an empty node, a child inherits the state's types, and must keep clear of each pin outside
 * it, at that pin's greatest depth. An occupant replaces all of those: it stands between the child
 * and all else and meets those demands itself, so by the triangle inequality any vertex that is not
 * contracted with it meets them too. The split's cases apply either way. */
static bool find_types(joining *j, uint32_t side) {
  const dp_frame *f = j->frame;
  const dp_split *split = j->split;
  subproblem *s = &j->subproblems[side];
  bool vacant = split->occupant == NO_VERTEX;
  size_t room = vacant ? f->state.type_count + f->region.near_count : 1;
  for (const dp_case *c = split->cases; c != NULL; c = c->next) {
    room++;
  }
  s->state.types = STACK_NEW(&j->dp->scratch, int64_t, room * s->state.pin_count);
  if (s->state.types == NULL) {
    return false;
  }
  for (uint32_t i = 0; i < f->region.near_count; i++) {
    if (vacant ? is_pin_elsewhere(j, i, side) : i == split->occupant) {
      add_carried_type(j, s, &(int64_t){-split->hi[i]}, &i, 1, 0);
    }
  }
  for (size_t i = 0; vacant && i < f->state.type_count; i++) {
    add_carried_type(j, s, f->state.types + i * f->state.pin_count, f->region.pin_at,
                     f->state.pin_count, 0);
  }
  for (const dp_case *c = split->cases; c != NULL; c = c->next) {
    add_case_type(j, s, c);
  }
  return true;
}

static bool find_subproblems(joining *j) {
  const dp_frame *f = j->frame;
  for (uint32_t side = 0; side < f->child_count; side++) {
    j->subproblems[side] =
        (subproblem){{.node = f->children[side].node}, .length = f->children[side].length};
  }
  for (uint32_t a = 0; a < f->region.atom_count; a++) {
    assert(j->split->sides[a] != 0 && one_side(j->split->sides[a]));
    if (j->split->sides[a] != AT_NODE) {
      j->subproblems[first_side(j->split->sides[a])].state.size += f->region.atoms[a].size;
    }
  }
  bool enough = true;
  for (uint32_t side = 0; enough && side < f->child_count; side++) {
    enough = j->subproblems[side].state.size == 0 || find_pins(j, side);
  }
  for (uint32_t side = 0; enough && side < f->child_count; side++) {
    enough = j->subproblems[side].state.size == 0 || find_types(j, side);
  }
  return enough;
}

/* A known failure counts first. Otherwise the smallest open subproblem is the one wanted. */
static dp_answer look_up(joining *j, dp_state *wanted) {
  const tree_dp *dp = j->dp;
  dp_answer overall = DP_SOLVED;
  for (subproblem *s = j->subproblems; s < j->subproblems + j->frame->child_count; s++) {
    if (s->state.size == 0) {
      continue;
    }
    uint32_t shape = dp->input.tree.nodes[s->state.node].shape;
    dp_answer answer = dp_memo_find(&dp->memo, &s->state, shape, dp->input.meter, &s->solution);
    note_firing(dp->tuning, FIRED_TREE_DP_MEMO, answer == DP_FAILED && !dp->just_failed);
    if (answer == DP_FAILED) {
      assert_costly(!dp_witness_solves(dp->witness, &s->state));
      return answer;
    }
    if (answer == DP_UNKNOWN && (overall == DP_SOLVED || s->state.size < wanted->size)) {
      overall = answer;
      *wanted = s->state;
    }
    for (uint32_t x = 0; answer == DP_SOLVED && x < s->state.pin_count; x++) {
      j->depths[s->near[x]] = s->solution->depths[x] + s->length;
    }
  }
  return overall;
}

/* If a cut edge is too long, its end in the smaller child either comes up or does not. Depths are
 * multiples of host_unit, so the two cases leave no gap. In the second, narrowing pulls the other
 * end up. False if every cut edge is within its cap. */
static bool repair_stretch(const joining *j) {
  const dp_region *r = &j->frame->region;
  for (const dp_link *l = r->links; l < r->links + r->link_count; l++) {
    if (l->to != NO_VERTEX && side_at(j, l->from) < side_at(j, l->to) &&
        j->depths[l->from] + j->depths[l->to] > j->dp->input.caps[l->arc]) {
      dp_split *higher = dp_split_fork(j->dp);
      if (higher != NULL) {
        higher->hi[l->from] = j->depths[l->from] - j->dp->input.host_unit;
        j->split->lo[l->from] = j->depths[l->from];
        j->split->stage = SPLIT_NEW;
      }
      return true;
    }
  }
  return false;
}

/* Either no vertex below the child has this profile or more, or the rest keeps clear of one. */
static void divide_on_profile(const joining *j, uint32_t side, const int64_t *profile) {
  size_t bytes = j->subproblems[side].state.pin_count * sizeof *profile;
  dp_split *cases[2] = {dp_split_fork(j->dp), j->split};
  for (int present = 0; present < 2; present++) {
    dp_case *c = stack_alloc_take(&j->dp->stack, sizeof *c + bytes);
    if (c != NULL && cases[present] != NULL) {
      *c = (dp_case){cases[present]->cases, side, present};
      memcpy(c->profile, profile, bytes);
      cases[present]->cases = c;
      cases[present]->stage = SPLIT_WHOLE;
    }
  }
}

static bool clashes(const joining *j, const subproblem *s, const int64_t *profile,
                    const subproblem *other) {
  dp_state demand = other->state;
  demand.type_count = 1;
  carry(j, profile, s->near, s->state.pin_count, other->near, demand.pin_count,
        s->length + other->length, demand.types);
  return !dp_state_accepts(&demand, other->solution);
}

/* Divides the split if two vertices in different children are contracted, which an occupant rules
 * out. False if none are. Uses up the subproblems' types, as room to work in. */
static bool repair_contraction(const joining *j) {
  const subproblem *end = j->subproblems + j->frame->child_count;
  for (const subproblem *s = j->subproblems; s < end && j->split->occupant == NO_VERTEX; s++) {
    for (size_t i = 0; s->solution != NULL && i < s->solution->profile_count; i++) {
      const int64_t *profile = s->solution->profiles + i * s->state.pin_count;
      for (const subproblem *other = s + 1; other < end; other++) {
        if (other->solution != NULL && clashes(j, s, profile, other)) {
          divide_on_profile(j, (uint32_t)(s - j->subproblems), profile);
          return true;
        }
      }
    }
  }
  return false;
}

/* A vertex a below an occupant o has depth(a) >= D(a, o), so its profile is at most that of o. Only
 * the occupant's profile is kept then, and otherwise the maximal ones of the children. */
static bool gather_profiles(const joining *j, dp_solution *whole) {
  const dp_frame *f = j->frame;
  const subproblem *end = j->subproblems + f->child_count;
  uint32_t width = f->state.pin_count;
  size_t room = 1;
  for (const subproblem *s = j->subproblems; s < end; s++) {
    room += s->solution != NULL ? s->solution->profile_count : 0;
  }
  int64_t *rows = STACK_NEW(&j->dp->scratch, int64_t, room * width);
  if (rows == NULL) {
    return false;
  }
  uint32_t count = j->split->occupant != NO_VERTEX;
  if (count > 0) {
    carry(j, &(int64_t){0}, &j->split->occupant, 1, f->region.pin_at, width, 0, rows);
  }
  for (const subproblem *s = j->subproblems; s < end && j->split->occupant == NO_VERTEX; s++) {
    for (size_t i = 0; s->solution != NULL && i < s->solution->profile_count; i++) {
      carry(j, s->solution->profiles + i * s->state.pin_count, s->near, s->state.pin_count,
            f->region.pin_at, width, s->length, rows + (size_t)count * width);
      count = dp_keep_maximal(rows, count, width);
    }
  }
  whole->profile_count = count;
  whole->profiles =
      stack_alloc_copy(&j->dp->memo.stack, rows, (size_t)count * width * sizeof *rows);
  return whole->profiles != NULL;
}

static dp_solution *assemble(const joining *j) {
  const dp_frame *f = j->frame;
  stack_alloc *memo = &j->dp->memo.stack;
  dp_solution *whole =
      stack_alloc_take(memo, sizeof *whole + f->child_count * sizeof(dp_solution *));
  int64_t *depths = STACK_NEW(memo, int64_t, f->state.pin_count);
  if (whole == NULL || depths == NULL) {
    return NULL;
  }
  uint32_t occupant = j->split->occupant;
  *whole =
      (dp_solution){.occupant = occupant != NO_VERTEX ? f->region.vertices[occupant] : NO_VERTEX,
                    .depths = depths};
  for (uint32_t x = 0; x < f->state.pin_count; x++) {
    depths[x] = j->depths[f->region.pin_at[x]];
  }
  for (uint32_t side = 0; side < f->child_count; side++) {
    whole->below[side] = j->subproblems[side].solution;
  }
  return gather_profiles(j, whole) ? whole : NULL;
}

dp_join_status dp_join(tree_dp *dp, dp_state *wanted, dp_solution **solution) {
  joining j;
  j.dp = dp;
  j.frame = dp->frame;
  j.split = dp->frame->splits;
  stack_alloc_clear(&dp->scratch);
  j.depths = STACK_NEW(&dp->scratch, int64_t, j.frame->region.near_count);
  dp_answer answer = DP_FAILED;
  if (j.depths != NULL && find_subproblems(&j)) {
    memset(j.depths, 0, j.frame->region.near_count * sizeof *j.depths);
    answer = look_up(&j, wanted);
    dp->just_failed = false;
  }
  if (answer == DP_UNKNOWN) {
    return JOIN_WAITING;
  }
  if (answer == DP_FAILED) {
    dp_split_drop(dp->frame);
  } else if (!repair_stretch(&j) && !repair_contraction(&j)) {
    *solution = assemble(&j);
  }
  return *solution != NULL ? JOIN_SOLVED : JOIN_CHANGED;
}
