#include "core/line/proof/steps.h"

#include "core/line/exact/race.h"
#include "core/line/march/march.h"

/* Between two looks at whether a log is full. */
#define SLICE_TICKS 1000000
/* The checker counts potentials in parts of this. */
#define WALK_SCALE 1024
/* Above this, a sparse graph's table of distances costs a march more than it saves. */
#define TABLE_VERTICES 1000

static void write_vertex(const proof_draft *draft, uint32_t v) {
  proof_vertex(draft->writer, draft->vertex_of[v]);
}

void write_crowd(const proof_draft *draft) {
  const evidence *e = draft->evidence;
  proof_step(draft->writer, e->kind == EVIDENCE_BALL ? "ball" : "peel");
  if (e->kind == EVIDENCE_BALL) {
    write_vertex(draft, e->items[0].vertex);
  }
  proof_number(draft->writer, e->scale);
  for (const evidence_item *member = e->items; member < e->items + e->count; member++) {
    write_vertex(draft, member->vertex);
    proof_number(draft->writer, member->number);
  }
}

void write_sides(const proof_draft *draft) {
  const evidence *e = draft->evidence;
  uint32_t landmark = e->items[0].right;
  proof_step(draft->writer, "sides");
  write_vertex(draft, e->items[0].vertex);
  write_vertex(draft, e->items[0].right);
  for (const evidence_item *marks = e->items + 1; marks < e->items + e->count; marks++) {
    bool left_moves = marks->vertex != marks[-1].vertex;
    uint32_t resting = left_moves ? marks->right : marks->vertex;
    uint32_t wanted = marks->number == RESTING_MARK ? resting : (uint32_t)marks->number;
    if (wanted != landmark) {
      proof_word(draft->writer, "from");
      write_vertex(draft, landmark = wanted);
    }
    proof_word(draft->writer, left_moves ? "left" : "right");
    write_vertex(draft, left_moves ? marks->vertex : marks->right);
  }
}

static void write_mirror(proof_writer *w, unsigned left, unsigned right) {
  if (left != right) {
    proof_step(w, "mirror");
    proof_number(w, left);
    proof_number(w, right);
  }
}

void write_lemmas(const proof_draft *draft) {
  evidence *e = draft->evidence;
  proof_step(draft->writer, "sample");
  proof_number(draft->writer, 1);
  for (uint32_t v = 0; v < draft->graph->n; v++) {
    write_vertex(draft, v);
  }
  write_mirror(draft->writer, e->mirror[0], e->mirror[1]);
  step_log_write(&e->log, draft->writer, NULL);
}

/* For a search that has not refuted. */
static void give_up(const proof_draft *draft, const step_log *log, bool lacks_memory) {
  lowdist_proof_state why = LOWDIST_PROOF_UNFINISHED;
  if (lacks_memory || draft->memory->failed || (log != NULL && log->memory.failed)) {
    why = LOWDIST_PROOF_NO_MEMORY;
  } else if (log != NULL && log->failed) {
    why = LOWDIST_PROOF_TOO_LARGE;
  }
  proof_fail(draft->writer, why);
}

static uint32_t *list_vertices(const proof_draft *draft) {
  uint32_t *vertices = ARENA_NEW(draft->memory, uint32_t, draft->evidence->count);
  for (size_t i = 0; i < draft->evidence->count && vertices != NULL; i++) {
    vertices[i] = draft->evidence->items[i].vertex;
  }
  return vertices;
}

static void write_sample(const proof_draft *draft, const race *r, closure_log *log) {
  proof_writer *w = draft->writer;
  const walk_bound *walks = &r->searches[log->mirrored].walks;
  proof_step(w, "sample");
  proof_number(w, (int64_t)WALK_SCALE << walks->down >> walks->up);
  for (unsigned i = 0; i < log->n; i++) {
    write_vertex(draft, r->caps.sample->vertices[closure_log_member(log, i)]);
  }
  pair order = r->symmetry.mirror;
  write_mirror(w, closure_log_member(log, log->mirrored ? order.right : order.left),
               closure_log_member(log, log->mirrored ? order.left : order.right));
  proof_step(w, "tighten");
  step_log_write(&log->steps, w, NULL);
}

static verdict run_logged_race(race *r, meter *meter) {
  verdict said = SEARCH_PAUSED;
  while (said == SEARCH_PAUSED && meter_spend(meter, 1) &&
         !(r->logs[0].steps.failed || r->logs[1].steps.failed)) {
    uint64_t end = meter_begin_slice(meter, SLICE_TICKS);
    said = race_run(r, meter);
    meter_end_slice(meter, end);
  }
  return said;
}

void write_race(const proof_draft *draft) {
  const evidence *e = draft->evidence;
  uint32_t *vertices = list_vertices(draft);
  closure_log *logs = ARENA_NEW(draft->memory, closure_log, 2);
  distance_oracle oracle;
  sample points;
  race r;
  if (draft->memory->failed ||
      !distance_oracle_init(&oracle, draft->memory, draft->graph, NULL, draft->meter) ||
      !sample_init(&points, draft->memory, &oracle, vertices, (unsigned)e->count) ||
      !race_init(&r, draft->memory, &points, (solver_tuning){0}, 0)) {
    give_up(draft, NULL, false);
    return;
  }
  for (int side = 0; side < 2; side++) {
    logs[side].steps = step_log_on(draft->meter->budget, draft->writer);
    logs[side].n = points.n;
    logs[side].mirrored = side == 1;
  }
  r.logs = logs;
  r.favourite = e->favourite;
  symmetry_prefer(&r.symmetry, (pair){e->mirror[0], e->mirror[1]});
  race_ask(&r, draft->question, draft->meter);
  verdict said = r.refuted_by_caps ? SEARCH_REFUTED : run_logged_race(&r, draft->meter);
  race_free(&r);
  if (said == SEARCH_REFUTED) {
    int side = r.winner == &r.searches[1];
    step_log_free(&logs[!side].steps);
    write_sample(draft, &r, &logs[side]);
  } else {
    give_up(draft, &logs[logs[1].steps.failed].steps, said == SEARCH_NO_MEMORY);
  }
  step_log_free(&logs[0].steps);
  step_log_free(&logs[1].steps);
}

void write_march(const proof_draft *draft) {
  const graph *g = draft->graph;
  uint32_t *guide = list_vertices(draft);
  distance_table table = {0};
  distance_oracle oracle;
  march m = {0};
  march_log log = {step_log_on(draft->meter->budget, draft->writer), NULL, 0, 0};
  march_verdict said = MARCH_NO_MEMORY;
  if (guide != NULL && distance_oracle_init(&oracle, draft->memory, g, &table, draft->meter) &&
      march_init(&m, draft->memory, g, draft->closed, (solver_tuning){0})) {
    if (g->n <= TABLE_VERTICES || graph_is_dense(g)) {
      distance_table_init(&table, draft->memory, &oracle);
    }
    if (table.cells != NULL) {
      distance_table_fill(&table, &oracle);
    }
    march_ask(&m, draft->question, guide);
    m.log = &log;
    said = MARCH_PAUSED;
  }
  while (said == MARCH_PAUSED && !log.steps.failed && meter_spend(draft->meter, 1)) {
    uint64_t end = meter_begin_slice(draft->meter, SLICE_TICKS);
    said = march_run(&m, &oracle);
    meter_end_slice(draft->meter, end);
  }
  march_free(&m);
  if (said == MARCH_REFUTED) {
    step_log_write(&log.steps, draft->writer, draft->vertex_of);
  } else {
    give_up(draft, &log.steps, said == MARCH_NO_MEMORY);
  }
  step_log_free(&log.steps);
}
