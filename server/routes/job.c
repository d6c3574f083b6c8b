/* The routes of one job, but for its events and its proof. */
#include "api/assets.h"
#include "api/base/spelling.h"
#include "server/http/header.h"
#include "server/routes/fetch.h"
#include "server/routes/parameters.h"
#include "server/routes/routes.h"

/* How long a cancel waits for the worker to store its last result. After that the cancel is forced,
 * and the job keeps the result that is stored. */
enum { CANCEL_WAIT_MS = 3000 };

void route_job(call *call) {
  parameters_read_preference(call);
  if (parameters_take_wait(call)) {
    follow_job(call, call_answer_ok);
  } else {
    call_fail(call);
  }
}

/* Only the task shows whether there is a tree, so the client's second choice may be due. */
static void render_first_that_suits(call *call, const job_view *job) {
  if (!render_result(job, call->form, &call->out, &call->error) && call->form->needs_tree &&
      call->form_without_tree) {
    call->error = (problem){0};
    call->form = call->form_without_tree;
    buffer_clear(&call->out);
    render_result(job, call->form, &call->out, &call->error);
  }
}

static void render_chosen_form(call *call, const job_view *job) {
  if (job->result.size > 0) {
    render_first_that_suits(call, job);
  } else if (job_has_ended(job->status)) {
    problem_set(&call->error, PROBLEM_NO_RESULT, "The job ended as %s before it had a result.",
                job_status_names[job->status]);
  } else {
    problem_set(&call->error, PROBLEM_NO_RESULT,
                "The job is %s and has no result yet. Wait for it with ?wait=30.",
                job_status_names[job->status]);
  }
}

static void answer_with_result(call *call) {
  exchange_add_header(call->exchange, "Vary", "Accept");
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  exchange_add_header(call->exchange, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
  exchange_reply(call->exchange, 200, call->form->media_type, &call->out);
}

static bool refuse_accept(call *call) {
  word_list types = {""}, names = {""};
  for (int i = 0; i < RESULT_FORM_COUNT; i++) {
    word_list_add(&types, "", result_forms[i]->media_type, i + 1 == RESULT_FORM_COUNT);
    word_list_add(&names, "", result_forms[i]->name, i + 1 == RESULT_FORM_COUNT);
  }
  return problem_set(&call->error, PROBLEM_NOT_ACCEPTABLE,
                     "A result comes as %s. Accept one of them, or add ?format=%s.", types.text,
                     names.text);
}

/* The form that the client accepts most gladly, or NULL. */
static const result_form *accepted_form(const call *call, bool may_need_tree) {
  const result_form *forms[RESULT_FORM_COUNT];
  const char *types[RESULT_FORM_COUNT];
  int count = 0;
  for (int i = 0; i < RESULT_FORM_COUNT; i++) {
    if (may_need_tree || !result_forms[i]->needs_tree) {
      forms[count] = result_forms[i];
      types[count++] = result_forms[i]->media_type;
    }
  }
  const char *accept = exchange_header(call->exchange, "Accept");
  int row = header_choose_type(span_of(accept ? accept : ""), types, count);
  return row < 0 ? NULL : forms[row];
}

static bool choose_form(call *call) {
  const char *names[RESULT_FORM_COUNT + 1] = {0};
  for (int i = 0; i < RESULT_FORM_COUNT; i++) {
    names[i] = result_forms[i]->name;
  }
  int row;
  span view;
  if (!parameters_take_choice(call, "format", names, &row) ||
      !parameters_take(call, "view", &view)) {
    return false;
  }
  call->form = row >= 0 ? result_forms[row] : NULL;
  if (view.start) {
    return form_take_view(&call->form, view, &call->error);
  }
  if (call->form) {
    return true;
  }
  call->form = accepted_form(call, true);
  call->form_without_tree = accepted_form(call, false);
  return call->form || refuse_accept(call);
}

void route_result(call *call) {
  static const job_reader reader = {.needs_parts = job_has_result, .render = render_chosen_form};
  parameters_read_preference(call);
  if (parameters_take_wait(call) && choose_form(call)) {
    follow_job_with(call, &reader, answer_with_result);
  } else {
    call_fail(call);
  }
}

static bool always(const call *call, const stored_job *job) {
  (void)call;
  (void)job;
  return true;
}

static void render_input(call *call, const job_view *job) {
  render_graph(job->task, &call->out, &call->error);
}

void route_graph(call *call) {
  static const job_reader reader = {.needs_parts = always, .render = render_input};
  fetch_job(call, &reader, call_answer_ok);
}

static void cancel(call *call, store *store) {
  store_cancel(store, call->owner, call->id, call->forced);
}

static call_step after_cancelling;

static void after_cancel_wait(call *call) {
  if (call_failed(call) || job_has_ended(call->status) || call->forced) {
    call_answer_ok(call);
    return;
  }
  call->forced = true;
  call_write(call, cancel, after_cancelling);
}

static void after_cancelling(call *call) {
  if (call_failed(call)) {
    call_fail(call);
    return;
  }
  call->wait_ms = call->forced ? 0 : CANCEL_WAIT_MS;
  call->known_unfinished = false;
  follow_job(call, after_cancel_wait);
}

void route_cancel(call *call) { call_write(call, cancel, after_cancelling); }

static void delete_job(call *call, store *store) {
  call->found = store_delete(store, call->owner, call->id);
}

static void after_deleting(call *call) {
  if (!call_failed(call) && !call->found) {
    call_set_no_job(call);
  }
  if (call_failed(call)) {
    call_fail(call);
  } else {
    exchange_reply(call->exchange, 204, NULL, &call->out);
  }
}

void route_delete(call *call) { call_write(call, delete_job, after_deleting); }
