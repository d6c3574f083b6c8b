/* Each free thread takes the engine that is furthest behind its share. An engine that improves a
 * bound is forgiven part of what it has had, so the time flows to whatever works on this graph. */
#include "core/line/schedule.h"

#include "core/line/engine.h"
#include "core/portfolio/workers.h"

/* Turns start short, so that an easy graph meets every engine at once, and grow with the work. */
#define SHORTEST_TURN 8000
#define LONGEST_TURN 1000000
/* Up to this size nothing is worth doing before the table of distances is there. */
#define SMALL_GRAPH 400
/* Every thread holds several arrays of all vertices. */
#define WORKER_VERTICES 4000000

typedef struct {
  const engine_kind *kind;
  engine engine;
  double debt; /* ticks over share */
  bool busy, finished;
} slot;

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

static const engine_kind table_engine = {ENGINE_TABLE, 0, table_share, table_turn, NULL};

/* In the order of their first turns. */
static const engine_kind *const kinds[] = {
    &starts_engine, &density_engine, &peel_engine,     &sides_engine,
    &anneal_engine, &prover_engine,  &march_up_engine, &ladder_engine,
    &tripod_engine, &scout_engine,   &table_engine,    &march_down_engine,
};
/* What the third and later threads add. */
static const engine_kind *const copied_kinds[] = {&anneal_engine, &scout_engine, &prover_engine};

#define COUNT(array) (sizeof(array) / sizeof(const engine_kind *))

typedef struct {
  subproblem *subproblem;
  uint64_t end; /* of the caller's ticks */
  pthread_mutex_t lock;
  slot slots[COUNT(kinds) + MAX_WORKERS];
  unsigned slot_count;
  worker workers[MAX_WORKERS];
  double clock; /* the debt of the engine chosen last */
  bool exhausted;
} schedule;

static void add_slot(schedule *s, const engine_kind *kind, unsigned copy) {
  subproblem *p = s->subproblem;
  if (uses_engine(p->tuning, kind->id)) {
    assert(s->slot_count < sizeof s->slots / sizeof *s->slots);
    rng random =
        rng_seeded(p->budget->settings.seed, (p->round << 32) + kind->id * MAX_WORKERS + copy);
    s->slots[s->slot_count++] = (slot){
        .kind = kind,
        .engine = {.subproblem = p, .memory = arena_on(p->budget), .random = random, .copy = copy}};
  }
}

static void retire(slot *retired) {
  if (retired->engine.state != NULL && retired->kind->release != NULL) {
    retired->kind->release(&retired->engine);
  }
  arena_free(&retired->engine.memory);
  retired->engine.state = NULL;
}

/* `waiting` tells whether another thread may yet bring about something to do. */
static slot *claim(schedule *s, unsigned *share, bool *waiting) {
  bounds now = subproblem_bounds(s->subproblem);
  slot *best = NULL;
  pthread_mutex_lock(&s->lock);
  for (slot *next = s->slots; next < s->slots + s->slot_count; next++) {
    *waiting |= next->busy;
    if (next->busy || next->finished || (best != NULL && next->debt >= best->debt)) {
      continue;
    }
    unsigned claimed = next->kind->share(&next->engine, &now);
    best = claimed > 0 ? next : best;
    *share = claimed > 0 ? claimed : *share;
  }
  if (best != NULL) {
    best->busy = true;
    best->debt = MAX(best->debt, s->clock / 2);
    s->clock = best->debt;
  }
  pthread_mutex_unlock(&s->lock);
  return best;
}

static void run_slot(schedule *s, slot *chosen, distance_oracle *oracle, unsigned share) {
  assert(!chosen->finished && share > 0);
  engine *e = &chosen->engine;
  uint64_t before = oracle->meter->ticks;
  if (e->state == NULL) {
    e->state = arena_alloc(&e->memory, 1, chosen->kind->state_size);
  }
  uint64_t usual = MIN(SHORTEST_TURN + e->spent / 4, LONGEST_TURN);
  uint64_t ticks = worker_turn_ticks(s->subproblem->tuning, usual, e->spent);
  turn_result result = e->state != NULL ? chosen->kind->turn(e, oracle, ticks) : TURN_FINISHED;
  uint64_t used = oracle->meter->ticks - before + 1;
  e->spent += used;
  if (result == TURN_FINISHED) {
    retire(chosen);
  }
  pthread_mutex_lock(&s->lock);
  chosen->debt = (e->gained ? chosen->debt * 0.75 : chosen->debt) + (double)used / share;
  chosen->finished = result == TURN_FINISHED;
  chosen->busy = e->gained = false;
  pthread_mutex_unlock(&s->lock);
}

static bool open_worker(schedule *s, unsigned number, meter *meter) {
  subproblem *p = s->subproblem;
  worker *l = &s->workers[number];
  if (!l->ready && !l->memory.failed && (uint64_t)number * p->graph->n <= WORKER_VERTICES) {
    l->memory = arena_on(p->budget);
    l->ready = distance_oracle_init(&l->oracle, &l->memory, p->graph, &p->table, meter);
    if (l->ready && number >= 2) {
      pthread_mutex_lock(&s->lock);
      add_slot(s, copied_kinds[(number - 2) % COUNT(copied_kinds)], number);
      pthread_mutex_unlock(&s->lock);
    }
  }
  return l->ready;
}

static bool take_turn(void *context, unsigned number, meter *meter) {
  schedule *s = context;
  if (atomic_load(&s->subproblem->done) || (number == 0 && meter->ticks >= s->end) ||
      !open_worker(s, number, meter)) {
    return false;
  }
  uint64_t version = atomic_load(&s->subproblem->version);
  unsigned share = 0;
  bool waiting = false;
  slot *chosen = claim(s, &share, &waiting);
  if (chosen != NULL) {
    run_slot(s, chosen, &s->workers[number].oracle, share);
  } else if (number == 0 && waiting) {
    worker_rest();
  } else if (number == 0) {
    s->exhausted = version == atomic_load(&s->subproblem->version);
    return !s->exhausted;
  }
  return chosen != NULL || number == 0;
}

static void prepare_distances(schedule *s, arena *memory) {
  subproblem *p = s->subproblem;
  distance_oracle *oracle = &s->workers[0].oracle;
  if (p->closed) {
    p->depth = distance_between(oracle, 0, p->graph->n - 1);
  }
  if (uses_engine(p->tuning, ENGINE_TABLE)) {
    distance_table_init(&p->table, memory, oracle);
  }
  if (p->table.cells != NULL && (p->graph->n <= SMALL_GRAPH || graph_is_dense(p->graph))) {
    /* The table of a large matrix may take all the time there is, so some bound comes first. */
    for (slot *next = s->slots; next < s->slots + s->slot_count; next++) {
      if (next->kind == &density_engine && p->graph->n > SMALL_GRAPH) {
        run_slot(s, next, oracle, 1);
      }
    }
    distance_table_fill(&p->table, oracle);
  }
}

bool schedule_run(subproblem *p, meter *caller, uint64_t ticks) {
  arena memory = arena_on(p->budget);
  schedule *s = ARENA_NEW(&memory, schedule, 1);
  if (s == NULL || pthread_mutex_init(&s->lock, NULL) != 0) {
    arena_free(&memory);
    return false;
  }
  s->subproblem = p;
  for (size_t i = 0; i < COUNT(kinds); i++) {
    add_slot(s, kinds[i], 0);
  }
  bool going = open_worker(s, 0, caller);
  if (going) {
    prepare_distances(s, &memory);
    s->end = caller->ticks + MIN(ticks, UINT64_MAX - caller->ticks);
    workers_run(caller, p->tuning, take_turn, s);
    going = !s->exhausted;
  }
  for (unsigned i = 0; i < s->slot_count; i++) {
    retire(&s->slots[i]);
  }
  for (unsigned i = 0; i < MAX_WORKERS; i++) {
    arena_free(&s->workers[i].memory);
  }
  pthread_mutex_destroy(&s->lock);
  arena_free(&memory);
  return going;
}
