#include "core/host/tree_dp/state.h"

#include <string.h>

bool dp_state_copy(dp_state *copy, const dp_state *state, stack_alloc *stack) {
  size_t row = state->pin_count * sizeof(int64_t);
  *copy = *state;
  copy->cuts = stack_alloc_copy(stack, state->cuts, state->cut_count * sizeof(uint32_t));
  copy->pins = stack_alloc_copy(stack, state->pins, state->pin_count * sizeof(uint32_t));
  copy->lo = stack_alloc_copy(stack, state->lo, row);
  copy->hi = stack_alloc_copy(stack, state->hi, row);
  copy->apart = stack_alloc_copy(stack, state->apart, state->pin_count * row);
  copy->types = stack_alloc_copy(stack, state->types, state->type_count * row);
  return !stack->memory->failed;
}

/* Whether a[x] <= b[x] - less for every x. */
static bool at_most(const int64_t *a, const int64_t *b, int64_t less, size_t width) {
  for (size_t x = 0; x < width; x++) {
    if (a[x] > b[x] - less) {
      return false;
    }
  }
  return true;
}

/* A type follows from one that is at least as large at every pin. It also follows from a pin y with
 * D(y, x) - hi(y) >= type(x) at every pin x: no vertex is contracted with y, so depth(a) >= D(a, y)
 * - hi(y), which meets the type at x = y. */
bool dp_state_implies(const dp_state *state, const int64_t *type) {
  size_t width = state->pin_count;
  for (size_t i = 0; i < state->type_count; i++) {
    if (at_most(type, state->types + i * width, 0, width)) {
      return true;
    }
  }
  for (size_t y = 0; y < width; y++) {
    if (type[y] <= -state->hi[y] && at_most(type, state->apart + y * width, state->hi[y], width)) {
      return true;
    }
  }
  return false;
}

/* The demand depth(a) >= D(a, x) + t(x), in terms of the profile of a. */
static bool meets(const int64_t *profile, const int64_t *type, size_t width) {
  for (size_t x = 0; x < width; x++) {
    if (profile[x] + type[x] <= 0) {
      return true;
    }
  }
  return false;
}

bool dp_state_accepts(const dp_state *state, const dp_solution *solution) {
  size_t width = state->pin_count;
  bool accepted = at_most(state->lo, solution->depths, 0, width) &&
                  at_most(solution->depths, state->hi, 0, width);
  for (size_t i = 0; accepted && i < solution->profile_count; i++) {
    for (size_t j = 0; accepted && j < state->type_count; j++) {
      accepted = meets(solution->profiles + i * width, state->types + j * width, width);
    }
  }
  return accepted;
}

uint32_t dp_keep_maximal(int64_t *rows, uint32_t count, uint32_t width) {
  const int64_t *fresh = rows + (size_t)count * width;
  for (const int64_t *row = rows; row < fresh; row += width) {
    if (at_most(fresh, row, 0, width)) {
      return count;
    }
  }
  uint32_t kept = 0;
  for (const int64_t *row = rows; row <= fresh; row += width) {
    if (row == fresh || !at_most(row, fresh, 0, width)) {
      memmove(rows + (size_t)kept++ * width, row, width * sizeof *row);
    }
  }
  return kept;
}
