/* The line's policy for the scheduler. An engine's virtual time is its ticks divided by its share,
 * and the engine with the least goes next. Improving a bound sets that time back, so the work flows
 * to whatever succeeds on this graph. */
#include "core/line/schedule.h"

#include "core/line/engine.h"
#include "core/portfolio/scheduler.h"

/* Turns start short, so that an easy graph meets every engine at once, and grow with the work. */
#define SHORTEST_TURN 8000
/* The virtual time at which a late engine starts. Its tables grow with the pairs. */
#define LATE_START(n) (600 + (double)(n) * (n) / 16)
#define TIME_KEPT_AFTER_GAIN 0.75
/* Up to this size nothing is worth doing before the table of distances is there. */
#define SMALL_GRAPH 400
/* Every thread holds several arrays of all vertices, so further threads join only while their
 * number times the vertices is at most this. */
#define WORKER_VERTICES 4000000

typedef struct {
  const engine_kind *kind; /* NULL if the task is not in use */
  engine engine;
  unsigned share;      /* as of its last bid */
  double virtual_time; /* ticks over share, as `charge` adjusts it */
  bool finished;
} task;

typedef struct {
  arena memory;
  distance_oracle oracle;
  bool ready;
} worker;

static unsigned table_share(const engine *e, const bounds *now) {
  (void)now;
  return e->subproblem->table.cells != NULL ? 40 : 0;
}

static turn_result table_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  uint64_t end = meter_begin_slice(oracle->meter, ticks);
  distance_table_fill(&e->subproblem->table, oracle);
  meter_end_slice(oracle->meter, end);
  return subproblem_has_table(e->subproblem) ? TURN_FINISHED : TURN_WORKED;
}

static const engine_kind table_engine = {
    .id = ENGINE_TABLE,
    .share = table_share,
    .turn = table_turn,
};

/* In the order of their first turns. */
static const engine_kind *const kinds[] = {
    &starts_engine, &density_engine, &peel_engine,     &sides_engine,
    &anneal_engine, &prover_engine,  &march_up_engine, &ladder_engine,
    &tripod_engine, &scout_engine,   &table_engine,    &march_down_engine,
    &fold_engine,   &spiral_engine,  &learn_up_engine, &learn_down_engine,
};
/* What the third and later threads add. */
static const engine_kind *const copied_kinds[] = {&anneal_engine, &learn_up_engine, &scout_engine,
                                                  &prover_engine};

#define COUNT(array) (sizeof(array) / sizeof(const engine_kind *))

typedef struct {
  subproblem *subproblem;
  uint64_t end; /* of the caller's ticks */
  scheduler scheduler;
  task tasks[COUNT(kinds) + MAX_WORKERS]; /* one of each kind, then one for each worker to add */
  worker workers[MAX_WORKERS];
  double clock; /* the virtual time of the engine that was charged last, before its turn */
} schedule;

static void add_task(schedule *s, task *added, const engine_kind *kind, unsigned copy) {
  subproblem *sub = s->subproblem;
  if (!uses_engine(sub->tuning, kind->id)) {
    return;
  }
  uint64_t stream = (sub->round << 32) + kind->id * MAX_WORKERS + copy;
  *added = (task){.kind = kind,
                  .engine = {.subproblem = sub,
                             .memory = arena_on(sub->budget),
                             .random = rng_seeded(sub->budget->settings.seed, stream),
                             .copy = copy},
                  .virtual_time = kind->starts_late ? LATE_START(sub->graph->n) : 0};
  scheduler_add(&s->scheduler, added);
}

static void retire(task *retired) {
  if (retired->engine.state != NULL && retired->kind->release != NULL) {
    retired->kind->release(&retired->engine);
  }
  arena_free(&retired->engine.memory);
  retired->engine.state = NULL;
  retired->finished = true;
}

/* False if the worker cannot have a distance oracle. */
static bool open_worker(schedule *s, unsigned number, meter *meter) {
  subproblem *sub = s->subproblem;
  worker *w = &s->workers[number];
  if (!w->ready && !w->memory.failed && (uint64_t)number * sub->graph->n <= WORKER_VERTICES) {
    w->memory = arena_on(sub->budget);
    w->ready = distance_oracle_init(&w->oracle, &w->memory, sub->graph, &sub->table, meter);
    if (w->ready && number >= 2) {
      const engine_kind *kind = copied_kinds[(number - 2) % COUNT(copied_kinds)];
      add_task(s, &s->tasks[COUNT(kinds) + number], kind, number);
    }
  }
  return w->ready;
}

static bool admit(void *context, unsigned number, meter *meter) {
  schedule *s = context;
  bool over = atomic_load(&s->subproblem->done) || (number == 0 && meter->ticks >= s->end);
  return !over && open_worker(s, number, meter);
}

static uint64_t turn_ticks(const engine *e) {
  return scheduler_turn_ticks(e->subproblem->tuning, SHORTEST_TURN + e->spent / 4, e->spent);
}

static engine_bid bid(void *context, void *bidder, double to_beat) {
  schedule *s = context;
  task *t = bidder;
  if (t->finished || t->virtual_time >= to_beat) {
    return (engine_bid){.due = DUE_NEVER};
  }
  bounds now = subproblem_bounds(s->subproblem);
  t->share = t->kind->share(&t->engine, &now);
  return (engine_bid){t->share > 0 ? t->virtual_time : DUE_NEVER, turn_ticks(&t->engine)};
}

static void take_turn(void *context, void *chosen, unsigned number, meter *meter, uint64_t ticks) {
  distance_oracle *oracle = &((schedule *)context)->workers[number].oracle;
  task *t = chosen;
  engine *e = &t->engine;
  assert(!t->finished && oracle->meter == meter);
  if (e->state == NULL) {
    e->state = arena_alloc(&e->memory, 1, t->kind->state_size);
  }
  if (e->state == NULL || t->kind->turn(e, oracle, ticks) == TURN_FINISHED) {
    retire(t);
  }
}

static void charge(void *context, void *charged, uint64_t ticks) {
  schedule *s = context;
  task *t = charged;
  assert(t->share > 0);
  /* An engine that had to wait makes up for only half of the time that it missed. */
  t->virtual_time = MAX(t->virtual_time, s->clock / 2);
  s->clock = t->virtual_time;
  if (t->engine.gained) {
    t->virtual_time *= TIME_KEPT_AFTER_GAIN;
    t->engine.gained = false;
  }
  /* No turn is free, or one that counts no work would keep its thread for ever. */
  t->engine.spent += ticks + 1;
  t->virtual_time += (double)(ticks + 1) / t->share;
}

static const scheduling_policy policy = {admit, bid, take_turn, charge};

static void run_before_table(schedule *s, meter *caller) {
  for (task *t = s->tasks; t < s->tasks + COUNT(kinds); t++) {
    if (t->kind != NULL && t->kind->runs_before_table) {
      uint64_t before = caller->ticks;
      t->share = 1;
      take_turn(s, t, 0, caller, turn_ticks(&t->engine));
      charge(s, t, caller->ticks - before);
    }
  }
}

/* The table of a large, sparse graph is left to the table engine, beside the others. */
static void prepare_distances(schedule *s, arena *memory) {
  subproblem *sub = s->subproblem;
  distance_oracle *oracle = &s->workers[0].oracle;
  if (sub->closed) {
    sub->depth = distance_between(oracle, 0, sub->graph->n - 1);
  }
  if (uses_engine(sub->tuning, ENGINE_TABLE)) {
    distance_table_init(&sub->table, memory, oracle);
  }
  bool small = sub->graph->n <= SMALL_GRAPH;
  if (sub->table.cells != NULL && (small || graph_is_dense(sub->graph))) {
    if (!small) {
      run_before_table(s, oracle->meter);
    }
    distance_table_fill(&sub->table, oracle);
  }
}

bool schedule_run(subproblem *sub, meter *caller, uint64_t ticks) {
  arena memory = arena_on(sub->budget);
  schedule *s = ARENA_NEW(&memory, schedule, 1);
  if (s == NULL) {
    return false;
  }
  s->subproblem = sub;
  scheduler_init(&s->scheduler, &policy, s);
  for (size_t i = 0; i < COUNT(kinds); i++) {
    add_task(s, &s->tasks[i], kinds[i], 0);
  }
  bool going = open_worker(s, 0, caller);
  if (going) {
    prepare_distances(s, &memory);
    s->end = caller->ticks + MIN(ticks, UINT64_MAX - caller->ticks);
    /* The engines also fall idle when another thread has just finished the subproblem. */
    going = scheduler_run(&s->scheduler, caller, sub->tuning) || atomic_load(&sub->done);
  }
  for (size_t i = 0; i < COUNT(kinds) + MAX_WORKERS; i++) {
    retire(&s->tasks[i]);
  }
  for (unsigned i = 0; i < MAX_WORKERS; i++) {
    arena_free(&s->workers[i].memory);
  }
  scheduler_free(&s->scheduler);
  arena_free(&memory);
  return going;
}
