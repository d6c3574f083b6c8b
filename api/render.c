#include "api/render.h"

#include "api/job/stored_result.h"
#include "api/job/summary.h"
#include "api/output/json.h"
#include "api/output/json_writer.h"
#include "api/output/proof.h"

#include <math.h>
#include <time.h>

const char *const job_status_names[] = {"queued",    "running", "succeeded",
                                        "cancelled", "failed",  NULL};

static bool finished(const buffer *out, problem *error) {
  return !out->failed || problem_no_memory(error);
}

static lowdist_stop shown_stop(job_status status, lowdist_stop stored) {
  if (status == JOB_CANCELLED) {
    return LOWDIST_STOP_CANCEL;
  }
  return status == JOB_SUCCEEDED ? stored : LOWDIST_RUNNING;
}

/* Close the answer whatever this returns. */
static bool open_answer(const job_view *job, job_answer *answer, problem *error) {
  bool ok = answer_open(answer, job->task, job->result, error);
  if (ok) {
    result_add_missing_mean(&answer->task, &answer->result);
  }
  answer->result.stopped_by = shown_stop(job->status, answer->result.stopped_by);
  return ok;
}

static void put_time_member(buffer *out, const char *key, int64_t milliseconds) {
  time_t seconds = (time_t)(milliseconds / 1000);
  struct tm parts;
  char text[32];
  put_key(out, key);
  if (milliseconds > 0 && gmtime_r(&seconds, &parts) &&
      strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &parts) > 0) {
    buffer_printf(out, "\"%s.%03dZ\"", text, (int)(milliseconds % 1000));
  } else {
    put_string(out, NULL);
  }
}

static void put_callback(buffer *out, const callback_view *callback) {
  if (callback->url == NULL) {
    put_string(out, NULL);
    return;
  }
  const char *settled = callback->last_error == NULL ? "delivered" : "failed";
  buffer_add_char(out, '{');
  put_string_member(out, "url", callback->url);
  put_string_member(out, "status", callback->is_pending ? "pending" : settled);
  put_count_member(out, "attempts", (uint64_t)callback->attempts);
  put_time_member(out, "last_attempt_at", callback->last_attempt_at);
  put_key(out, "last_status");
  put_double(out, callback->last_status > 0 ? (double)callback->last_status : NAN);
  put_string_member(out, "last_error", callback->last_error);
  buffer_add_char(out, '}');
}

/* A damaged digest says nothing here, as whatever shows it refuses it. */
static bool warns_of_proof(const job_view *job, warning *said) {
  lowdist_result bounds;
  return job->status != JOB_QUEUED && job->status != JOB_RUNNING && job->digest.size > 0 &&
         digest_decode(job->digest, &bounds, &(problem){0}) && proof_warning(&bounds, said);
}

/* The stored members end with the input's warnings, which one about the proof joins. */
static void put_input_members(buffer *out, const job_view *job, span members) {
  warning said;
  bool warns = warns_of_proof(job, &said) && members.size > 0 && span_end(members)[-1] == ']';
  buffer_add(out, members.start, members.size - warns);
  if (warns) {
    put_warning(out, &said);
    buffer_add_char(out, ']');
  }
}

/* Writes all of a job up to its result's value. */
static bool open_job(const job_view *job, buffer *out, problem *error) {
  job_summary summary;
  if (!summary_decode(job->summary, &summary, error)) {
    return false;
  }
  buffer_add_char(out, '{');
  put_string_member(out, "id", job->id);
  put_string_member(out, "status", job_status_names[job->status]);
  put_time_member(out, "created_at", job->created_at);
  put_time_member(out, "started_at", job->started_at);
  put_time_member(out, "finished_at", job->finished_at);
  put_separator(out);
  buffer_add(out, summary.labels.start, summary.labels.size);
  put_separator(out);
  put_input_members(out, job, summary.input);
  put_key(out, "callback");
  put_callback(out, &job->callback);
  if (job->status == JOB_FAILED && job->error.size > 0) {
    put_key(out, "error");
    buffer_add(out, job->error.start, job->error.size);
  }
  put_key(out, "result");
  return true;
}

static bool put_digest(const job_view *job, buffer *out, problem *error) {
  lowdist_result result = {.lower_bound = {1, 1}};
  if (job->digest.size > 0 && !digest_decode(job->digest, &result, error)) {
    return false;
  }
  result.stopped_by = shown_stop(job->status, result.stopped_by);
  put_digest_members(out, &result);
  return true;
}

static bool put_job(const job_view *job, bool with_layout, buffer *out, problem *error) {
  bool ok = open_job(job, out, error);
  if (job->result.size == 0) {
    put_string(out, NULL);
  } else if (ok) {
    job_answer answer;
    ok = open_answer(job, &answer, error);
    if (ok) {
      put_result(out, &answer, with_layout);
    }
    answer_close(&answer);
  }
  buffer_add_char(out, '}');
  return ok && finished(out, error);
}

bool render_job(const job_view *job, buffer *out, problem *error) {
  return put_job(job, true, out, error);
}

bool render_job_without_layout(const job_view *job, buffer *out, problem *error) {
  return put_job(job, false, out, error);
}

bool render_job_entry(const job_view *job, buffer *out, problem *error) {
  bool ok = open_job(job, out, error);
  if (job->digest.size == 0) {
    put_string(out, NULL);
  } else {
    buffer_add_char(out, '{');
    ok = ok && put_digest(job, out, error);
    buffer_add_char(out, '}');
  }
  buffer_add_char(out, '}');
  return ok && finished(out, error);
}

bool render_progress(const job_view *job, buffer *out, problem *error) {
  buffer_add_char(out, '{');
  put_string_member(out, "status", job_status_names[job->status]);
  bool ok = put_digest(job, out, error);
  buffer_add_char(out, '}');
  return ok && finished(out, error);
}

bool render_result(const job_view *job, const result_form *form, buffer *out, problem *error) {
  job_answer answer;
  bool ok = open_answer(job, &answer, error) && form_suits_answer(form, &answer, error);
  if (ok) {
    form->write(&answer, out);
  }
  answer_close(&answer);
  return ok && finished(out, error);
}

bool render_proof(const job_view *job, buffer *out, problem *error) {
  warning said;
  if (job->proof.size > 0) {
    buffer_add(out, job->proof.start, job->proof.size);
    return finished(out, error);
  }
  if (job->status == JOB_QUEUED || job->status == JOB_RUNNING) {
    return problem_set(error, PROBLEM_NO_PROOF,
                       "The job is %s, and with proof=true its proof comes at the end. Wait for it "
                       "with ?wait=30.",
                       job_status_names[job->status]);
  }
  if (warns_of_proof(job, &said)) {
    return problem_set(error, PROBLEM_NO_PROOF, "%s", said.detail);
  }
  return problem_set(
      error, PROBLEM_NO_PROOF, "The job %s. To get one, POST /v1/jobs/%s/continue?proof=true.",
      job->digest.size > 0 ? "did not ask for a proof" : "ended without a result", job->id);
}

static void put_list_member(buffer *out, const char *key, const name_list *names) {
  put_key(out, key);
  buffer_add_char(out, '[');
  for (uint32_t i = 0; i < names->count; i++) {
    put_separator(out);
    put_text(out, names_get(names, i));
  }
  buffer_add_char(out, ']');
}

static void put_graph_members(buffer *out, const named_graph *graph) {
  put_list_member(out, "vertices", &graph->names);
  if (graph->labels.count > 0) {
    put_list_member(out, "labels", &graph->labels);
  }
  put_edges_member(out, graph);
}

static void put_graph_member(buffer *out, const char *key, const named_graph *graph) {
  put_key(out, key);
  buffer_add_char(out, '{');
  put_graph_members(out, graph);
  buffer_add_char(out, '}');
}

bool render_graph(span task, buffer *out, problem *error) {
  job_task input;
  bool ok = task_decode(task, &input, error);
  if (ok) {
    buffer_add_char(out, '{');
    put_graph_members(out, &input.graph);
    if (task_gives_host(&input)) {
      put_graph_member(out, "host", &input.host);
    }
    if (task_has_topology(&input)) {
      put_graph_member(out, "topology", &input.topology);
    }
    buffer_add_char(out, '}');
  }
  task_free(&input);
  return ok && finished(out, error);
}

void render_problem(const problem *error, buffer *out) {
  buffer_add_char(out, '{');
  put_string_member(out, "title", problem_title(error->code));
  put_count_member(out, "status", problem_status(error->code));
  put_string_member(out, "code", problem_name(error->code));
  put_string_member(out, "detail", error->detail);
  if (error->line > 0) {
    put_count_member(out, "line", error->line);
  }
  buffer_add_char(out, '}');
}
