#include "api/solve_task.h"

#include "api/job/name_match.h"
#include "api/job/stored_result.h"

#include <math.h>
#include <stdlib.h>

/* However much was spent, an attempt gets this share of the limit, up to this time, to end in. */
#define LAST_SHARE 0.1
#define LAST_SECONDS 1.0

typedef struct {
  const solve_settings *settings;
  job_task task;
  bool resumed;
  lowdist_result earlier, origin;
  int64_t *name_match; /* the start of a task that has none of its own, or NULL */
} attempt;

void packed_result_free(packed_result *result) {
  buffer_free(&result->result);
  buffer_free(&result->digest);
  buffer_free(&result->proof);
  *result = (packed_result){0};
}

static bool pack_result(const attempt *run, const lowdist_result *result, packed_result *packed) {
  *packed = (packed_result){.outcome = result->outcome, .stopped_by = result->stopped_by};
  lowdist_result total = *result;
  total.seconds += run->settings->spent_seconds;
  if (total.proof.state == LOWDIST_PROOF_NOT_ASKED) {
    total.proof = proof_to_come(&run->task);
  }
  if (total.proof.size > 0) {
    buffer_add(&packed->proof, total.proof.text, total.proof.size);
  }
  if (packed->proof.failed) {
    buffer_free(&packed->proof);
    total.proof = (lowdist_proof){.state = LOWDIST_PROOF_NO_MEMORY};
  }
  result_encode(&run->task, &total, &packed->result);
  digest_encode(&total, &packed->digest);
  if (packed->result.failed || packed->digest.failed) {
    packed_result_free(packed);
    return false;
  }
  return true;
}

static bool lags_behind(const attempt *run, const lowdist_result *result) {
  const task_goal *goal = &run->task.goal;
  bool is_traded = goal->polish == LOWDIST_POLISH_SLACK &&
                   lowdist_ratio_compare(result->distortion, goal->max_distortion) <= 0;
  bool is_worse =
      !is_traded && lowdist_ratio_compare(result->distortion, run->earlier.distortion) > 0;
  return run->resumed &&
         (is_worse || lowdist_ratio_compare(result->lower_bound, run->earlier.lower_bound) < 0);
}

static bool ask_cancelled(void *context) {
  const solve_settings *settings = ((const attempt *)context)->settings;
  return settings->cancelled(settings->context);
}

static unsigned ask_cores(void *context) {
  const solve_settings *settings = ((const attempt *)context)->settings;
  return settings->cores(settings->context);
}

static const char *name_of(void *context, uint32_t vertex, size_t *size) {
  span name = names_get(&((const attempt *)context)->task.graph.names, vertex);
  *size = name.size;
  return name.start;
}

static void pass_progress(void *context, const lowdist_result *result) {
  const attempt *run = context;
  packed_result better;
  if (!lags_behind(run, result) && pack_result(run, result, &better)) {
    run->settings->progress(run->settings->context, &better);
    packed_result_free(&better);
  }
}

/* A work_limit promises the same result every time. So such a job retraces its steps, from the same
 * start and with all of its time. */
static bool retraces(const attempt *run) { return run->task.goal.work_limit > 0; }

static double time_left(const attempt *run) {
  double limit = run->task.goal.time_limit, most = run->settings->max_time;
  if (most > 0 && (limit <= 0 || limit > most)) {
    limit = most;
  }
  if (limit <= 0 || retraces(run)) {
    return limit;
  }
  return fmax(limit - run->settings->spent_seconds, fmin(limit * LAST_SHARE, LAST_SECONDS));
}

static const lowdist_result *bounds_to_start_from(const attempt *run) {
  if (retraces(run)) {
    return run->settings->origin.size > 0 ? &run->origin : NULL;
  }
  return run->resumed ? &run->earlier : NULL;
}

static lowdist_settings solver_settings(attempt *run) {
  const task_goal *goal = &run->task.goal;
  const solve_settings *given = run->settings;
  return (lowdist_settings){.time_limit = time_left(run),
                            .work_limit = goal->work_limit,
                            .memory_limit = given->memory_limit,
                            .seed = goal->seed,
                            .earlier = bounds_to_start_from(run),
                            .context = run,
                            .cancelled = given->cancelled ? ask_cancelled : NULL,
                            .cores = given->cores ? ask_cores : NULL,
                            .progress = given->progress ? pass_progress : NULL,
                            .polish = goal->polish,
                            .start = run->name_match ? run->name_match : run->task.start,
                            .start_is_guess = run->name_match != NULL,
                            .proof = goal->proof,
                            .proof_limit = given->proof_limit,
                            .vertex_name = name_of};
}

static bool solve(attempt *run, packed_result *final, problem *error) {
  lowdist_problem question;
  lowdist_settings settings = solver_settings(run);
  lowdist_result result = {0};
  if (!task_problem(&run->task, &question, error) ||
      !solver_succeeded(lowdist_solve(&question, &settings, &result), error)) {
    return false;
  }
  /* Another version's steps are not retraced, so its bounds may stay ahead of a finished run. */
  bool finished = result.stopped_by == LOWDIST_STOP_PROOF ||
                  result.stopped_by == LOWDIST_STOP_MAX_DISTORTION ||
                  result.stopped_by == LOWDIST_STOP_WORK_LIMIT;
  lowdist_result best = !finished && lags_behind(run, &result) ? run->earlier : result;
  best.stopped_by = result.stopped_by;
  best.seconds = result.seconds;
  bool ok = pack_result(run, &best, final) || problem_no_memory(error);
  lowdist_result_free(&result);
  return ok;
}

bool solve_task(span task, span earlier, const solve_settings *settings, packed_result *final,
                problem *error) {
  *final = (packed_result){0};
  attempt run = {.settings = settings, .resumed = earlier.size > 0};
  bool ok = task_decode(task, &run.task, error) &&
            (!run.resumed || result_decode_as_start(earlier, &run.task, &run.earlier, error)) &&
            (settings->origin.size == 0 ||
             result_decode_as_start(settings->origin, &run.task, &run.origin, error)) &&
            (run.task.start || task_match_names(&run.task, &run.name_match, error)) &&
            solve(&run, final, error);
  lowdist_result_free(&run.earlier);
  lowdist_result_free(&run.origin);
  free(run.name_match);
  task_free(&run.task);
  return ok;
}
