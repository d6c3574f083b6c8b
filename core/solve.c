/* lowdist_solve: checks the problem, and hands it to the solver for its kind of host. */
#include "core/solve.h"

#include "core/base/graph.h"
#include "core/kinds.h"
#include "core/mean_stretch.h"
#include "core/obstruction/smaller.h"
#include "core/start.h"

const char *lowdist_status_text(lowdist_status status) {
  switch (status) {
  case LOWDIST_OK:
    return "success";
  case LOWDIST_NO_MEMORY:
    return "the input does not fit in the memory allowed";
  case LOWDIST_INVALID:
    return "an argument is not valid";
  case LOWDIST_TOO_LARGE:
    return "a size or a number is too large to be held exactly";
  case LOWDIST_HOST_DISCONNECTED:
    return "the host is not connected";
  case LOWDIST_INTERNAL:
    return "the solver's answer failed its independent check";
  case LOWDIST_STOPPED:
    return "a limit or a cancel came first";
  }
  return "unknown status";
}

/* Accepts "none" or a positive fraction, and reduces it. */
static bool normalise(lowdist_ratio *ratio) {
  if (ratio->den > 0 && ratio->num > 0) {
    *ratio = lowdist_ratio_of(ratio->num, ratio->den);
    return true;
  }
  return ratio->den == 0;
}

static lowdist_status validate(const host_kind *kind, lowdist_problem *problem) {
  if (kind == NULL || !normalise(&problem->max_distortion) || !normalise(&problem->host_scale) ||
      lowdist_ratio_compare(problem->max_distortion, (lowdist_ratio){1, 1}) < 0) {
    return LOWDIST_INVALID;
  }
  lowdist_status status = graph_validate(&problem->graph);
  return status == LOWDIST_OK && kind->validate != NULL ? kind->validate(problem) : status;
}

static void restore(board *b, const lowdist_result *earlier) {
  if (earlier->embedding.places != NULL) {
    board_offer(b, &earlier->embedding, earlier->distortion);
  }
  /* A result that is all zeros has proved nothing, though its bound reads as "none". */
  bool has_bound =
      earlier->lower_bound.den != 0 || earlier->obstruction.reason != LOWDIST_REASON_NONE;
  if (has_bound && earlier->obstruction.vertex_count <= b->problem->graph.vertex_count) {
    board_raise(b, earlier->lower_bound, &earlier->obstruction);
  }
}

/* The witness counts at the problem's scale, or under a free one at its best. */
static lowdist_status rate_witness(const host_kind *kind, board *b, lowdist_embedding witness) {
  const lowdist_problem *problem = b->problem;
  bool free_scale = kind->takes_scale && problem->free_scale;
  if (kind->takes_scale) {
    witness.scale = problem->host_scale;
  }
  lowdist_measurement measured;
  lowdist_status status = lowdist_measure(problem, NULL, &witness, &measured);
  if (status != LOWDIST_OK) {
    return status;
  }
  b->witness_distortion = free_scale ? measured.distortion : measured.expansion;
  bool embeds = b->witness_distortion.den != 0 && (free_scale || measured.non_contracting);
  return embeds ? LOWDIST_OK : LOWDIST_INVALID;
}

static lowdist_status check(const lowdist_problem *problem, const lowdist_settings *limits,
                            const lowdist_embedding *embedding, lowdist_measurement *measurement) {
  budget budget;
  budget_init(&budget, limits);
  meter meter = meter_on(&budget);
  return host_kind_of(problem)->check(problem, embedding, &meter, measurement);
}

static lowdist_status run_solver(const host_kind *kind, board *b, solver_tuning tuning) {
  lowdist_status status = has_witness(tuning) ? rate_witness(kind, b, *tuning.witness) : LOWDIST_OK;
  status = status == LOWDIST_OK ? start_offer(b) : status;
  if (status != LOWDIST_OK) {
    return status;
  }
  if (b->budget->settings.earlier != NULL) {
    restore(b, b->budget->settings.earlier);
  }
  const lowdist_graph *input = &b->problem->graph;
  budget_keep(b->budget, SEQUEL_OBSTRUCTION, obstruction_ticks(input, input->vertex_count));
  status = kind->solve(b, tuning);
  if (status == LOWDIST_OK) {
    make_obstruction_smaller(b, kind->needs_shrinking);
  }
  return status;
}

lowdist_status solve_tuned(const lowdist_problem *problem, const lowdist_settings *settings,
                           solver_tuning tuning, lowdist_result *result) {
  *result = (lowdist_result){0};
  budget budget;
  budget_init(&budget, settings);
  const host_kind *kind = host_kind_of(problem);
  lowdist_problem checked = *problem;
  board b;
  lowdist_status status = validate(kind, &checked);
  if (status == LOWDIST_OK) {
    status = board_init(&b, &checked, &budget, kind->check != NULL ? check : lowdist_measure);
  }
  if (status != LOWDIST_OK) {
    return status;
  }
  b.tolerance = kind->tolerance;
  if (budget.settings.proof) {
    b.proof_host = kind->proof_host;
    b.proof.state = LOWDIST_PROOF_NO_RULES;
  }
  if (kind->check_seconds != NULL) {
    board_expect_measuring(&b, kind->check_seconds(&checked.graph));
  }
  mean_gauge gauge;
  mean_gauge_attach(&gauge, &b);
  status = run_solver(kind, &b, tuning);
  if (status == LOWDIST_OK) {
    status = board_finish(&b, result);
  }
  board_free(&b);
  mean_gauge_close(&gauge);
  assert(atomic_load(&budget.bytes) == 0);
  return status;
}

lowdist_status lowdist_solve(const lowdist_problem *problem, const lowdist_settings *settings,
                             lowdist_result *result) {
  return solve_tuned(problem, settings, (solver_tuning){0}, result);
}
