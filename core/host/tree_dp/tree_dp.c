/* The paper's dynamic program for a tree host, from the top down and only where it is asked.
 *
 * It guesses the highest node above the whole image. That node is occupied or some edge's path
 * crosses it, so some vertex, the anchor, is at most half a cap below it. */
#include "core/host/engine.h"
#include "core/host/host.h"
#include "core/host/tree_dp/frame.h"

#define MAX_STACK_BYTES ((size_t)512 << 20)

/* One wrong choice in a bushy tree can take longer to refute than the whole solution takes to find.
 * So for a while, a state that overruns is skipped as if it had failed. Skipping proves nothing: if
 * it ends without an embedding, the DP starts afresh without it. */
#define HASTY_TICKS_PER_POINT 12000
#define STATE_TICKS_PER_POINT 5000
#define STATE_TICKS 1500000
#define BUSHY_NODES_PER_EDGE 8

typedef struct {
  const dp_solution *solution;
  uint32_t node;
} placement;

typedef struct {
  host_instance *instance;
  tree_dp dp;
  lowdist_ratio goal;
  uint32_t *tops, top_count; /* one node of each shape that may hold the graph */
  uint64_t guesses;          /* of anchor and top, so far */
  bool skipped;
  uint32_t largest_solved;
  uint64_t usual_ticks; /* for each point of that state */
  uint32_t *place;
  dp_witness witness;
} dp_engine;

static void list_tops(dp_engine *t, bool *listed) {
  const scaled_input *input = &t->dp.input;
  int64_t diameter = t->instance->graph_extent.apart * input->graph_unit;
  for (uint32_t i = 0; i < input->tree.count; i++) {
    const tree_node *node = &input->tree.nodes[input->tree.order[i]];
    if (node->size >= input->graph->n && 2 * node->height * input->host_unit >= diameter &&
        !listed[node->shape]) {
      listed[node->shape] = true;
      t->tops[t->top_count++] = input->tree.order[i];
    }
  }
}

static void *create(host_instance *instance, arena *memory, rng random) {
  (void)random;
  dp_engine *t = ARENA_NEW(memory, dp_engine, 1);
  if (t == NULL || !scaled_input_init(&t->dp.input, instance, memory)) {
    return NULL;
  }
  tree_dp *p = &t->dp;
  t->instance = instance;
  p->stack =
      (stack_alloc){memory, MIN(MAX_STACK_BYTES, budget_bytes_left(memory->budget) / 4), NULL, {0}};
  p->scratch = p->memo.stack = p->stack;
  t->tops = ARENA_NEW(memory, uint32_t, p->input.tree.count);
  t->place = ARENA_NEW(memory, uint32_t, instance->graph.n);
  bool *listed = ARENA_NEW(memory, bool, p->input.tree.count);
  p->tuning = instance->tuning;
  if (!dp_surveyor_init(&p->surveyor, &p->input, &p->scratch) ||
      (has_witness(instance->tuning) &&
       !dp_witness_init(&t->witness, &p->input, instance->witness, memory))) {
    return NULL;
  }
  list_tops(t, listed);
  return t;
}

static void start_afresh(dp_engine *t) {
  dp_memo_clear(&t->dp.memo);
  stack_alloc_clear(&t->dp.stack);
  t->dp.frame = NULL;
  t->guesses = 0;
  t->skipped = false;
  bool applies = !t->instance->free_scale && host_witness_meets(t->instance, t->goal);
  t->dp.witness = applies ? &t->witness : NULL;
}

static void ask(void *self, lowdist_ratio goal) {
  dp_engine *t = self;
  scaled_input_aim(&t->dp.input, t->instance, goal);
  t->goal = goal;
  t->dp.work = t->usual_ticks = t->largest_solved = 0;
  start_afresh(t);
}

static bool open_next_guess(dp_engine *t) {
  tree_dp *p = &t->dp;
  uint32_t anchor = p->surveyor.layers.central[t->guesses / t->top_count];
  int64_t zero = 0;
  int64_t deepest = p->input.longest_cap / 2;
  dp_state whole = {.node = t->tops[t->guesses % t->top_count],
                    .size = t->instance->graph.n,
                    .pin_count = 1,
                    .pins = &anchor,
                    .lo = &zero,
                    .hi = &deepest,
                    .apart = &zero};
  t->guesses++;
  return dp_frame_open(p, &whole);
}

static bool read_places(dp_engine *t, const dp_solution *whole) {
  const host_tree *tree = &t->dp.input.tree;
  placement *pending = STACK_NEW(&t->dp.scratch, placement, tree->count);
  if (pending == NULL) {
    return false;
  }
  pending[0] = (placement){whole, t->dp.frame->state.node};
  for (size_t count = 1; count > 0;) {
    placement at = pending[--count];
    if (at.solution->occupant != NO_VERTEX) {
      t->place[at.solution->occupant] = at.node;
    }
    for (uint32_t j = 0; j < tree->nodes[at.node].child_count; j++) {
      if (at.solution->below[j] != NULL) {
        pending[count++] = (placement){at.solution->below[j], tree_children(tree, at.node)[j]};
      }
    }
  }
  return true;
}

static int64_t apart_in_tree(const void *context, uint32_t u, uint32_t v) {
  const dp_engine *t = context;
  return host_tree_distance(&t->instance->tree, t->place[u], t->place[v]);
}

static void finish_frame(tree_dp *p, dp_solution *solution) {
  const dp_state *state = &p->frame->state;
  assert_costly(solution != NULL ? dp_state_accepts(state, solution)
                                 : !dp_witness_solves(p->witness, state));
  if (p->frame->caller != NULL) {
    p->just_failed = solution == NULL;
    dp_memo_store(&p->memo, state, p->input.tree.nodes[state->node].shape, solution);
  }
  dp_frame_close(p);
}

static host_verdict join_children(dp_engine *t, meter *meter) {
  tree_dp *p = &t->dp;
  dp_state wanted;
  dp_solution *solution = NULL;
  dp_join_status status = dp_join(p, &wanted, &solution);
  if (status == JOIN_WAITING) {
    return dp_frame_open(p, &wanted) ? HOST_PAUSED : HOST_UNABLE;
  }
  if (status == JOIN_SOLVED && p->frame->caller == NULL) {
    if (!read_places(t, solution)) {
      return HOST_UNABLE;
    }
    host_offer_map(t->instance, t->place, apart_in_tree, t, meter);
    return HOST_FOUND;
  }
  if (status == JOIN_SOLVED) {
    if (p->frame->state.size > t->largest_solved) {
      t->largest_solved = p->frame->state.size;
      t->usual_ticks = (p->work - p->frame->opened_at) / t->largest_solved;
    }
    finish_frame(p, solution);
  }
  return HOST_PAUSED;
}

static bool overruns(const dp_engine *t) {
  const dp_frame *f = t->dp.frame;
  const tree_node *node = &t->dp.input.tree.nodes[f->state.node];
  uint64_t allowed = STATE_TICKS + MAX(STATE_TICKS_PER_POINT, 2 * t->usual_ticks) * f->state.size;
  bool late = t->dp.work - f->opened_at > allowed &&
              node->height / t->instance->host.longest < node->size / BUSHY_NODES_PER_EDGE;
  bool patient = uses_rule(t->instance->tuning, HOST_RULE_PATIENCE);
  return f->caller != NULL && (patient ? late : t->dp.work % 4 == 0);
}

static host_verdict step(dp_engine *t, meter *meter) {
  tree_dp *p = &t->dp;
  bool all_guessed = t->guesses == (uint64_t)t->top_count * t->instance->graph.n;
  uint64_t haste_ends = HASTY_TICKS_PER_POINT * (uint64_t)t->instance->graph.n;
  if (t->skipped && (p->work >= haste_ends || (p->frame == NULL && all_guessed))) {
    p->work = haste_ends;
    start_afresh(t);
    return HOST_PAUSED;
  }
  if (p->frame == NULL) {
    if (all_guessed) {
      assert(!t->skipped);
      if (!t->instance->free_scale) {
        host_raise(t->instance, t->goal, (lowdist_obstruction){.reason = LOWDIST_REASON_SEARCH});
      }
      return HOST_REFUTED;
    }
    return open_next_guess(t) ? HOST_PAUSED : HOST_UNABLE;
  }
  if (p->frame->splits == NULL) {
    finish_frame(p, NULL);
  } else if (p->frame->splits->stage == SPLIT_WHOLE) {
    return join_children(t, meter);
  } else if (p->work < haste_ends && overruns(t)) {
    t->skipped = true;
    p->witness = NULL;
    finish_frame(p, NULL);
  } else {
    dp_split_advance(p);
  }
  return HOST_PAUSED;
}

/* A step that lacks memory or is stopped may drop a split that has solutions, so none follows. */
static host_verdict run(void *self, meter *meter, uint64_t until) {
  dp_engine *t = self;
  t->dp.input.meter = meter;
  host_verdict verdict = HOST_PAUSED;
  while (verdict == HOST_PAUSED && meter_spend(meter, 8) && meter->ticks < until) {
    uint64_t began = meter->ticks;
    verdict = t->dp.stack.memory->failed ? HOST_UNABLE : step(t, meter);
    t->dp.work += meter->ticks - began;
  }
  return verdict;
}

const host_engine host_tree_dp = {create, ask, run};
