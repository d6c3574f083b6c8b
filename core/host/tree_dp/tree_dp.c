/* The paper's dynamic program for a tree host, from the top down and only where it is asked.
 *
 * It guesses the top: the lowest node that has the whole image in its subtree. The graph is
 * connected, so that node is occupied or some edge's path crosses it. Some vertex, the anchor, is
 * therefore at most half the longest cap below it, and that is guessed too.
 *
 * state.h defines the subproblems. For each, region.c finds what is left to decide, frame.c
 * searches through the ways to decide it, narrow.c prunes them, and join.c combines the children's
 * answers. */
#include "core/host/engine.h"
#include "core/host/host.h"
#include "core/host/tree_dp/frame.h"

#define MAX_STACK_BYTES ((size_t)512 << 20)

/* One wrong choice in a bushy tree can take longer to refute than the whole solution takes to find.
 * So for a while, a state that overruns is skipped as if it had failed. Skipping proves nothing: if
 * it ends without an embedding, the DP starts afresh without it. */
#define SKIPPING_TICKS_PER_POINT 12000
/* A state overruns after STATE_TICKS, plus at least this much for each of its points. */
#define STATE_TICKS_PER_POINT 5000
#define STATE_TICKS 1500000
/* A subtree is bushy if it has over this many nodes for each longest edge of its height. */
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
  bool skipped;              /* some stored failure is no proof */
  uint32_t largest_solved;   /* the size of the largest state solved for this goal */
  uint64_t usual_ticks;      /* for each point of that state */
  uint32_t *place;
  dp_witness witness;
} dp_engine;

/* A top needs a node for each point, and room for the farthest pair, which is at most twice its
 * height apart. Subtrees of one shape hold the same embeddings, so one of them is enough. */
static void list_tops(dp_engine *engine, bool *listed) {
  const scaled_input *input = &engine->dp.input;
  int64_t diameter = engine->instance->graph_extent.apart * input->graph_unit;
  for (uint32_t i = 0; i < input->tree.count; i++) {
    const tree_node *node = &input->tree.nodes[input->tree.order[i]];
    if (node->size >= input->graph->n && 2 * node->height * input->host_unit >= diameter &&
        !listed[node->shape]) {
      listed[node->shape] = true;
      engine->tops[engine->top_count++] = input->tree.order[i];
    }
  }
}

static void *create(host_instance *instance, arena *memory, rng random) {
  (void)random;
  dp_engine *engine = ARENA_NEW(memory, dp_engine, 1);
  if (engine == NULL || !scaled_input_init(&engine->dp.input, instance, memory)) {
    return NULL;
  }
  tree_dp *dp = &engine->dp;
  engine->instance = instance;
  dp->stack =
      (stack_alloc){memory, MIN(MAX_STACK_BYTES, budget_bytes_left(memory->budget) / 4), NULL, {0}};
  dp->scratch = dp->memo.stack = dp->stack;
  engine->tops = ARENA_NEW(memory, uint32_t, dp->input.tree.count);
  engine->place = ARENA_NEW(memory, uint32_t, instance->graph.n);
  bool *listed = ARENA_NEW(memory, bool, dp->input.tree.count);
  dp->tuning = instance->tuning;
  if (!dp_region_finder_init(&dp->finder, &dp->input, &dp->scratch) ||
      (has_witness(instance->tuning) &&
       !dp_witness_init(&engine->witness, &dp->input, instance->witness, memory))) {
    return NULL;
  }
  list_tops(engine, listed);
  return engine;
}

static void start_afresh(dp_engine *engine) {
  dp_memo_clear(&engine->dp.memo);
  stack_alloc_clear(&engine->dp.stack);
  engine->dp.frame = NULL;
  engine->guesses = 0;
  engine->skipped = false;
  bool applies =
      !engine->instance->free_scale && host_witness_meets(engine->instance, engine->goal);
  engine->dp.witness = applies ? &engine->witness : NULL;
}

static void ask(void *self, lowdist_ratio goal) {
  dp_engine *engine = self;
  scaled_input_set_goal(&engine->dp.input, engine->instance, goal);
  engine->goal = goal;
  engine->dp.work = engine->usual_ticks = engine->largest_solved = 0;
  start_afresh(engine);
}

static bool open_next_guess(dp_engine *engine) {
  tree_dp *dp = &engine->dp;
  uint32_t anchor = dp->finder.layers.central[engine->guesses / engine->top_count];
  int64_t zero = 0;
  int64_t deepest = dp->input.longest_cap / 2;
  dp_state whole = {.node = engine->tops[engine->guesses % engine->top_count],
                    .size = engine->instance->graph.n,
                    .pin_count = 1,
                    .pins = &anchor,
                    .lo = &zero,
                    .hi = &deepest,
                    .apart = &zero};
  engine->guesses++;
  return dp_frame_open(dp, &whole);
}

static bool read_places(dp_engine *engine, const dp_solution *whole) {
  const host_tree *tree = &engine->dp.input.tree;
  placement *pending = STACK_NEW(&engine->dp.scratch, placement, tree->count);
  if (pending == NULL) {
    return false;
  }
  pending[0] = (placement){whole, engine->dp.frame->state.node};
  for (size_t count = 1; count > 0;) {
    placement at = pending[--count];
    if (at.solution->occupant != NO_VERTEX) {
      engine->place[at.solution->occupant] = at.node;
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
  const dp_engine *engine = context;
  return host_tree_distance(&engine->instance->tree, engine->place[u], engine->place[v]);
}

static void finish_frame(tree_dp *dp, dp_solution *solution) {
  const dp_state *state = &dp->frame->state;
  assert_costly(solution != NULL ? dp_state_accepts(state, solution)
                                 : !dp_witness_solves(dp->witness, state));
  if (dp->frame->caller != NULL) {
    dp->just_failed = solution == NULL;
    dp_memo_store(&dp->memo, state, dp->input.tree.nodes[state->node].shape, solution);
  }
  dp_frame_close(dp);
}

static host_verdict join_children(dp_engine *engine, meter *meter) {
  tree_dp *dp = &engine->dp;
  dp_state wanted;
  dp_solution *solution = NULL;
  dp_join_status status = dp_join(dp, &wanted, &solution);
  if (status == JOIN_WAITING) {
    return dp_frame_open(dp, &wanted) ? HOST_PAUSED : HOST_UNABLE;
  }
  if (status == JOIN_SOLVED && dp->frame->caller == NULL) {
    if (!read_places(engine, solution)) {
      return HOST_UNABLE;
    }
    host_offer_map(engine->instance, engine->place, apart_in_tree, engine, meter);
    return HOST_FOUND;
  }
  if (status == JOIN_SOLVED) {
    if (dp->frame->state.size > engine->largest_solved) {
      engine->largest_solved = dp->frame->state.size;
      engine->usual_ticks = (dp->work - dp->frame->opened_at) / engine->largest_solved;
    }
    finish_frame(dp, solution);
  }
  return HOST_PAUSED;
}

static bool overruns(const dp_engine *engine) {
  const dp_frame *f = engine->dp.frame;
  const tree_node *node = &engine->dp.input.tree.nodes[f->state.node];
  uint64_t allowed =
      STATE_TICKS + MAX(STATE_TICKS_PER_POINT, 2 * engine->usual_ticks) * f->state.size;
  bool late = engine->dp.work - f->opened_at > allowed &&
              node->height / engine->instance->host.longest < node->size / BUSHY_NODES_PER_EDGE;
  bool patient = uses_rule(engine->instance->tuning, HOST_RULE_PATIENCE);
  return f->caller != NULL && (patient ? late : engine->dp.work % 4 == 0);
}

static host_verdict step(dp_engine *engine, meter *meter) {
  tree_dp *dp = &engine->dp;
  bool all_guessed = engine->guesses == (uint64_t)engine->top_count * engine->instance->graph.n;
  uint64_t skipping_ends = SKIPPING_TICKS_PER_POINT * (uint64_t)engine->instance->graph.n;
  if (engine->skipped && (dp->work >= skipping_ends || (dp->frame == NULL && all_guessed))) {
    dp->work = skipping_ends;
    start_afresh(engine);
    return HOST_PAUSED;
  }
  if (dp->frame == NULL) {
    if (all_guessed) {
      assert(!engine->skipped);
      if (!engine->instance->free_scale) {
        host_raise(engine->instance, engine->goal,
                   (lowdist_obstruction){.reason = LOWDIST_REASON_SEARCH});
      }
      return HOST_REFUTED;
    }
    return open_next_guess(engine) ? HOST_PAUSED : HOST_UNABLE;
  }
  if (dp->frame->splits == NULL) {
    finish_frame(dp, NULL);
  } else if (dp->frame->splits->stage == SPLIT_WHOLE) {
    return join_children(engine, meter);
  } else if (dp->work < skipping_ends && overruns(engine)) {
    engine->skipped = true;
    dp->witness = NULL;
    finish_frame(dp, NULL);
  } else {
    dp_split_advance(dp);
  }
  return HOST_PAUSED;
}

/* A step that lacks memory or is stopped may drop a split that has solutions. No further step runs
 * after it, so that cannot become a refutation. */
static host_verdict run(void *self, meter *meter, uint64_t until) {
  dp_engine *engine = self;
  /* A step that the meter cuts short drops its split as if it had no solution. That refutes nothing
   * only because the whole solve has then ended, so the meter must not be one that pauses. */
  assert(meter->pause_at == UINT64_MAX);
  engine->dp.input.meter = meter;
  host_verdict verdict = HOST_PAUSED;
  while (verdict == HOST_PAUSED && meter_spend(meter, 8) && meter->ticks < until) {
    uint64_t began = meter->ticks;
    verdict = engine->dp.stack.memory->failed ? HOST_UNABLE : step(engine, meter);
    engine->dp.work += meter->ticks - began;
  }
  return verdict;
}

const host_engine host_tree_dp = {create, ask, run};
