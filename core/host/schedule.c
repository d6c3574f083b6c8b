#include "core/host/schedule.h"

#include "core/host/engine.h"
#include "core/host/goal.h"
#include "core/host/host.h"
#include "core/portfolio/workers.h"

#include <math.h>
#include <time.h>

#define MAX_TASKS 20
#define FIRST_TURN_TICKS 20000
#define LONGEST_TURN_TICKS 1000000
#define SETUP_TICKS 20 /* for each point and node */
#define WAIT_NANOSECONDS 200000

/* From this many points on, the heuristics get more time than the search. */
#define MANY_POINTS 40
/* With this many points or nodes the search seldom ends. */
#define HUGE_COUNT 1000
#define SPARSE_DEGREE 16
#define TREE_DP_TICKS_PER_POINT 10000
#define HEURISTIC_TICKS_PER_PAIR 200

/* A climber aims this far above the lower bound, twice as far after each refutation. */
#define FIRST_STRIDE (1.0 / 64)
#define LONGEST_STRIDE (1.0 / 4)
#define PROBE_GROWTH 3

typedef enum {
  CLIMB,   /* just above the lower bound */
  PROBE,   /* ever further above it, each for a short while only */
  DESCEND, /* the best embedding, or the distortion to decide */
} aim;

typedef struct {
  const host_engine *engine;
  aim aim;
  unsigned share; /* of the time; with 0 it runs only on a core that would be idle */
  arena memory;
  void *state;
  lowdist_ratio goal;
  lowdist_ratio floor; /* what it has refuted itself */
  double stride;
  uint64_t charged; /* its ticks, each weighed by how little it promised */
  uint64_t spent_on_goal;
  uint64_t patience; /* of a probe, with one goal */
  bool has_goal, asked, unable, busy;
} task;

typedef struct {
  host_instance *instance;
  lowdist_ratio decisive; /* a goal just above max_distortion, or none */
  pthread_mutex_t lock;   /* for what follows, except a busy task's engine and memory */
  task tasks[MAX_TASKS];
  unsigned count;
  uint64_t spent, turns;
} schedule;

static lowdist_ratio choose_goal(const schedule *s, const task *t, lowdist_ratio lower,
                                 lowdist_ratio top) {
  if (t->aim == DESCEND) {
    return top;
  }
  double gap = top.den != 0 ? lowdist_ratio_value(top) / lowdist_ratio_value(lower) - 1 : INFINITY;
  return gap < FIRST_STRIDE
             ? top
             : ratio_lesser(top, host_goal_above(s->instance, lower, 1 + MIN(t->stride, gap / 2)));
}

/* Gives an idle task a new goal once the bounds have answered its old one. */
static void review(const schedule *s, task *t, lowdist_ratio lower, lowdist_ratio top) {
  lower = ratio_below(lower, t->floor) ? t->floor : lower;
  if (!ratio_below(lower, top)) {
    t->unable = true;
  } else if (!t->has_goal || ratio_below(top, t->goal) || !ratio_below(lower, t->goal)) {
    t->goal = choose_goal(s, t, lower, top);
    assert(ratio_below(lower, t->goal) && !ratio_below(top, t->goal));
    t->has_goal = true;
    t->spent_on_goal = 0;
    t->asked = t->unable = false;
  }
}

/* A second task on the same question adds little, unless its core is idle. */
static bool is_spare(const schedule *s, const task *t) {
  bool moves_on =
      t->aim == PROBE && lowdist_ratio_compare(t->goal, board_upper(s->instance->board)) < 0;
  for (const task *other = s->tasks; other < t && !moves_on; other++) {
    if (other->engine == t->engine && lowdist_ratio_compare(other->goal, t->goal) == 0) {
      return true;
    }
  }
  return t->share == 0;
}

static uint64_t due_at(const schedule *s, const task *t) {
  return is_spare(s, t) ? UINT64_MAX / 2 + (uint64_t)(t - s->tasks) : t->charged / t->share;
}

/* The idle task that is furthest behind its share, or NULL. */
static task *pick(schedule *s, bool *all_idle) {
  lowdist_ratio lower = board_lower(s->instance->board);
  lowdist_ratio top = ratio_lesser(board_upper(s->instance->board), s->decisive);
  task *best = NULL;
  uint64_t best_turn = 0;
  *all_idle = true;
  for (task *t = s->tasks; t < s->tasks + s->count && (t->share > 0 || best == NULL); t++) {
    *all_idle &= !t->busy;
    if (t->busy) {
      continue;
    }
    review(s, t, lower, top);
    uint64_t turn = due_at(s, t);
    if (!t->unable && (best == NULL || turn < best_turn)) {
      best = t;
      best_turn = turn;
    }
  }
  return best;
}

static host_verdict work_on(const schedule *s, task *t, meter *meter, uint64_t ticks) {
  if (t->state == NULL) {
    rng random = rng_seeded(meter->budget->settings.seed, (uint64_t)(t - s->tasks));
    t->state = t->engine->create(s->instance, &t->memory, random);
    meter->ticks += SETUP_TICKS * ((uint64_t)s->instance->graph.n + s->instance->host.n);
  }
  host_verdict verdict = HOST_UNABLE;
  if (t->state != NULL) {
    if (!t->asked && t->engine->ask != NULL) {
      t->engine->ask(t->state, t->goal);
      t->asked = true;
    }
    verdict = t->engine->run(t->state, meter, meter->ticks + ticks);
  }
  if (t->memory.failed || t->state == NULL) {
    arena_free(&t->memory);
    t->state = NULL;
    verdict = HOST_UNABLE;
  }
  return verdict;
}

/* Once a probe has tried halfway to the best embedding, it starts low again with more patience. */
static void move_probe_on(const schedule *s, task *t) {
  double reached = lowdist_ratio_value(board_lower(s->instance->board)) * (1 + 2 * t->stride);
  bool high = t->goal.den == 0 || reached >= lowdist_ratio_value(board_upper(s->instance->board));
  t->stride = high ? FIRST_STRIDE : PROBE_GROWTH * t->stride;
  t->patience *= high ? 2 : 1;
  t->has_goal = false;
}

static void note_verdict(const schedule *s, task *t, host_verdict verdict) {
  assert(t->busy);
  t->busy = false;
  t->unable = verdict != HOST_PAUSED;
  if (verdict == HOST_REFUTED) {
    t->floor = t->goal;
    t->stride = MIN(2 * t->stride, LONGEST_STRIDE);
  } else if (t->aim == PROBE && verdict == HOST_PAUSED && t->spent_on_goal > t->patience) {
    move_probe_on(s, t);
  }
}

/* How many times a task's ticks count in the sharing of time. The tree DP and the heuristics
 * promise little once they have been on one goal for longer than good inputs take. */
static uint64_t price_of(const schedule *s, const task *t) {
  uint64_t n = s->instance->graph.n;
  if (t->engine == &host_tree_dp && t->spent_on_goal > TREE_DP_TICKS_PER_POINT * n) {
    return n < 4 * MANY_POINTS ? 64 : n < HUGE_COUNT ? 8 : 4;
  }
  if (t->engine == &host_greedy || t->engine == &host_track) {
    return t->spent_on_goal / n > HEURISTIC_TICKS_PER_PAIR * (n + s->instance->host.n) ? 4 : 1;
  }
  return t->engine == &host_search && n >= HUGE_COUNT ? 4 : 1;
}

static bool take_turn(void *context, unsigned worker, meter *meter) {
  schedule *s = context;
  bool all_idle = false;
  pthread_mutex_lock(&s->lock);
  task *t = pick(s, &all_idle);
  uint64_t usual = MIN(FIRST_TURN_TICKS + s->spent / 8, LONGEST_TURN_TICKS);
  uint64_t ticks = worker_turn_ticks(s->instance->tuning, usual, s->spent + s->turns++);
  if (t != NULL) {
    t->busy = true;
  }
  pthread_mutex_unlock(&s->lock);
  if (t == NULL) {
    bool waits = worker == 0 && !all_idle;
    if (waits) {
      nanosleep(&(struct timespec){.tv_nsec = WAIT_NANOSECONDS}, NULL);
    }
    return waits;
  }
  uint64_t began = meter->ticks;
  host_verdict verdict = work_on(s, t, meter, ticks);
  pthread_mutex_lock(&s->lock);
  t->charged += (meter->ticks - began + 1) * price_of(s, t);
  t->spent_on_goal += meter->ticks - began;
  s->spent += meter->ticks - began;
  note_verdict(s, t, verdict);
  pthread_mutex_unlock(&s->lock);
  return true;
}

static void add_task(schedule *s, const host_engine *engine, aim aim, unsigned share) {
  uint64_t n = s->instance->graph.n;
  /* Setting up is paid for in advance, so that a small share does not delay a quick answer. */
  uint64_t setup = FIRST_TURN_TICKS + SETUP_TICKS * (n + s->instance->host.n);
  /* The track is the one quick way to a first embedding of a huge graph. */
  setup = engine == &host_track && n >= HUGE_COUNT ? 0 : setup;
  assert(s->count < MAX_TASKS);
  s->tasks[s->count++] = (task){.engine = engine,
                                .aim = aim,
                                .share = share,
                                .memory = arena_on(s->instance->board->budget),
                                .charged = setup,
                                .floor = {1, 1},
                                .stride = FIRST_STRIDE,
                                .patience = 32 * n * n * (1 + words_for(s->instance->host.n) / 4)};
}

/* The tree DP goes first: where it succeeds, it is quick. */
static void add_tasks(schedule *s, unsigned engines) {
  const host_instance *instance = s->instance;
  bool deciding = instance->board->problem->max_distortion.den != 0;
  bool many = instance->graph.n >= MANY_POINTS;
  bool large = many || instance->host.n >= HUGE_COUNT;
  bool is_tree = instance->tree.count > 0;
  bool sparse = graph_arc_count(&instance->graph) / instance->graph.n < SPARSE_DEGREE;
  unsigned tree_dp_share = !sparse ? 2 : instance->free_scale ? 16 : 128;
  engines &= is_tree && instance->component_count == 1 ? engines : ~(unsigned)HOST_TREE_DP;
  const struct {
    const host_engine *engine;
    aim aim;
    unsigned share;
    unsigned needs;
  } plan[] = {
      {&host_tree_dp, DESCEND, tree_dp_share, deciding ? HOST_TREE_DP : 0},
      {&host_tree_dp, CLIMB, deciding ? 1 + tree_dp_share / 8 : tree_dp_share, HOST_TREE_DP},
      {&host_greedy, DESCEND, large ? 16 : 1, HOST_GREEDY},
      {&host_track, DESCEND, large ? 8 : 1, HOST_TRACK},
      {&host_density_bound, DESCEND, 1, HOST_BOUNDS},
      {&host_cycle_bound, DESCEND, 1, is_tree ? HOST_BOUNDS : 0},
      {&host_search, DESCEND, 8, HOST_SEARCH},
      {&host_search, CLIMB, deciding ? 2 : 8, HOST_SEARCH},
      {&host_search, PROBE, instance->free_scale && many ? 32 : 4, HOST_SEARCH},
  };
  for (size_t i = 0; i < sizeof plan / sizeof *plan; i++) {
    if ((engines & plan[i].needs) != 0) {
      add_task(s, plan[i].engine, plan[i].aim, plan[i].share);
    }
  }
  while ((engines & HOST_SEARCH) != 0 && s->count < MAX_TASKS) {
    add_task(s, &host_search, (aim)(s->count % 3), 0);
  }
}

void host_schedule_run(host_instance *instance, meter *meter) {
  schedule s = {.instance = instance, .decisive = RATIO_NONE, .lock = PTHREAD_MUTEX_INITIALIZER};
  if (instance->board->problem->max_distortion.den != 0) {
    s.decisive = host_goal_above(instance, instance->board->problem->max_distortion, 1);
  }
  add_tasks(&s, ~instance->tuning.engines_off);
  workers_run(meter, instance->tuning, take_turn, &s);
  /* Only a lack of memory makes every engine give up. */
  budget_stop(meter->budget, LOWDIST_STOP_MEMORY_LIMIT);
  for (unsigned i = 0; i < s.count; i++) {
    arena_free(&s.tasks[i].memory);
  }
  pthread_mutex_destroy(&s.lock);
}
