#include "api/request.h"

#include "api/job/stored_result.h"
#include "api/job/summary.h"
#include "api/output/json_writer.h"
#include "api/request/input.h"
#include "api/request/labels.h"

static void put_graph_summary(buffer *out, const named_graph *graph) {
  buffer_add_char(out, '{');
  put_string_member(out, "format", graph->format);
  put_count_member(out, "vertices", graph->names.count);
  put_count_member(out, "edges", graph->edge_count);
  put_count_member(out, "components", graph->components);
  put_bool_member(out, "weighted", graph->weighted);
  put_string_member(out, "weights_from", graph->weights_from);
  buffer_add_char(out, '}');
}

/* The options that were given, as text, so that a client can repeat the request. */
static void put_given_options(buffer *out, const job_input *input) {
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    if (input_has(input, id) && !option_table[id].is_document && !option_table[id].is_label) {
      put_key(out, option_table[id].name);
      put_text(out, span_trim(input->given[id].text));
    }
  }
}

static void put_options(buffer *out, const job_input *input) {
  buffer_add_char(out, '{');
  const char *host = task_kind(&input->task)->word;
  if (host && host != host_word(0)) {
    put_string_member(out, "host", host);
  }
  put_given_options(out, input);
  buffer_add_char(out, '}');
}

static void summarise(const job_input *input, buffer *members) {
  put_key(members, "graph");
  put_graph_summary(members, &input->task.graph);
  if (task_gives_host(&input->task)) {
    put_key(members, "host");
    put_graph_summary(members, &input->task.host);
  }
  if (task_has_topology(&input->task)) {
    put_key(members, "topology");
    put_graph_summary(members, &input->task.topology);
  }
  put_key(members, "options");
  put_options(members, input);
  put_warnings_member(members, &input->warnings);
}

static void put_labels(buffer *out, const job_input *input, const char *continues) {
  put_key(out, "name");
  if (input_has(input, OPTION_NAME)) {
    put_text(out, input->given[OPTION_NAME].text);
  } else {
    put_string(out, NULL);
  }
  put_key(out, "metadata");
  labels_add_metadata(out, input);
  put_string_member(out, "continues", continues);
}

static void copy_given(buffer *out, const job_input *input, option_id id) {
  if (input_has(input, id)) {
    buffer_add(out, input->given[id].text.start, input->given[id].text.size);
  }
}

/* Frees the input and the members. */
static bool accept_input(job_input *input, buffer *members, const char *continues,
                         submission *accepted, problem *error) {
  buffer labels = {0};
  if (continues || input_has(input, OPTION_NAME) || input_has(input, OPTION_METADATA)) {
    put_labels(&labels, input, continues);
  }
  task_encode(&input->task, &accepted->task);
  summary_encode((job_summary){buffer_span(members), buffer_span(&labels)}, &accepted->summary);
  copy_given(&accepted->name, input, OPTION_NAME);
  copy_given(&accepted->callback_url, input, OPTION_CALLBACK_URL);
  bool failed = members->failed || labels.failed || accepted->task.failed ||
                accepted->summary.failed || accepted->result.failed || accepted->digest.failed ||
                accepted->name.failed || accepted->callback_url.failed;
  buffer_free(members);
  buffer_free(&labels);
  input_free(input);
  if (failed) {
    submission_free(accepted);
  }
  return !failed || problem_no_memory(error);
}

bool request_submit(const job_request *request, const request_limits *limits, submission *accepted,
                    problem *error) {
  *accepted = (submission){0};
  job_input *input = input_read(request, limits, FOR_SOLVE, error);
  if (!input) {
    return false;
  }
  buffer members = {0};
  summarise(input, &members);
  return accept_input(input, &members, NULL, accepted, error);
}

static void put_item_as_written(buffer *out, const json_walk *walk) {
  put_separator(out);
  span item =
      span_between(walk->in_object ? walk->key.start : walk->value.start, span_end(walk->value));
  buffer_add(out, item.start, item.size);
}

/* Of the old options, those stay that a continuing job cannot set. */
static void put_continued_options(buffer *out, span old, const job_input *input) {
  put_key(out, "options");
  buffer_add_char(out, '{');
  for (json_walk option = json_walk_into(old); json_walk_next(&option);) {
    if (!option_find(json_walk_key(&option), FOR_CONTINUE, &(option_id){0}, &(problem){0})) {
      put_item_as_written(out, &option);
    }
  }
  put_given_options(out, input);
  buffer_add_char(out, '}');
}

/* The old warnings concern the same input, but for the one about its limit. */
static void put_continued_warnings(buffer *out, span old, const job_input *input) {
  put_key(out, "warnings");
  buffer_add_char(out, '[');
  for (json_walk item = json_walk_into(old); json_walk_next(&item);) {
    span code = json_walk_member(item.value, "code");
    if (code.size < 2 ||
        !span_is((span){code.start + 1, code.size - 2}, warning_name(WARNING_TIME_LIMIT_LOWERED))) {
      put_item_as_written(out, &item);
    }
  }
  put_warnings(out, &input->warnings);
  buffer_add_char(out, ']');
}

/* A task does not hold how its graph was read, so that comes from the old summary. */
static bool summarise_sequel(const job_input *input, span summary, buffer *members,
                             problem *error) {
  job_summary old;
  if (!summary_decode(summary, &old, error)) {
    return false;
  }
  buffer object = {0};
  buffer_add_char(&object, '{');
  buffer_add(&object, old.input.start, old.input.size);
  buffer_add_char(&object, '}');
  if (object.failed) {
    buffer_free(&object);
    return problem_no_memory(error);
  }
  for (json_walk member = json_walk_into(buffer_span(&object)); json_walk_next(&member);) {
    if (span_is(json_walk_key(&member), "options")) {
      put_continued_options(members, member.value, input);
    } else if (span_is(json_walk_key(&member), "warnings")) {
      put_continued_warnings(members, member.value, input);
    } else {
      put_item_as_written(members, &member);
    }
  }
  buffer_free(&object);
  return true;
}

/* The result is written anew, so that a bound which may be false does not travel on. */
static bool take_over_result(const job_task *task, span old, submission *accepted, problem *error) {
  lowdist_result result = {0};
  bool ok = result_decode_as_start(old, task, &result, error);
  if (ok) {
    result.seconds = 0;
    result.work = 0;
    result_encode(task, &result, &accepted->result);
    digest_encode(&result, &accepted->digest);
    accepted->keeps_origin = task->goal.work_limit > 0;
  }
  lowdist_result_free(&result);
  return ok;
}

bool request_continue(const job_request *request, const request_limits *limits,
                      const job_view *ended, submission *accepted, problem *error) {
  *accepted = (submission){0};
  job_input *input = input_read_sequel(request, limits, ended->task, error);
  buffer members = {0};
  if (input && summarise_sequel(input, ended->summary, &members, error) &&
      (ended->result.size == 0 || take_over_result(&input->task, ended->result, accepted, error))) {
    return accept_input(input, &members, ended->id, accepted, error);
  }
  buffer_free(&members);
  input_free(input);
  return false;
}

void submission_free(submission *accepted) {
  buffer_free(&accepted->task);
  buffer_free(&accepted->summary);
  buffer_free(&accepted->result);
  buffer_free(&accepted->digest);
  buffer_free(&accepted->name);
  buffer_free(&accepted->callback_url);
}
