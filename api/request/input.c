#include "api/request/input.h"

#include "api/base/spelling.h"
#include "api/formats/formats.h"
#include "api/request/labels.h"
#include "api/request/start.h"
#include "api/request/topology.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_FILE_NAME 200
#define MOST_HOST_WORDS 16

static bool give(job_input *input, option_id id, span text, problem *error) {
  given_value *given = &input->given[id];
  if (input_has(input, id) && (given->member.text.start || !span_equals(given->text, text))) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "%s is given twice, with different values. Give it once.",
                       option_table[id].name);
  }
  given->text = text.start ? text : span_of("");
  return option_table[id].is_document || option_table[id].is_label ||
         option_set(id, given->text, &input->options, error);
}

static bool give_member(job_input *input, option_id id, json_value member, problem *error) {
  given_value *given = &input->given[id];
  span value = member.text;
  if (span_is(value, "null")) {
    return true;
  }
  if (option_table[id].is_label && value.start[0] != (id == OPTION_METADATA ? '{' : '"')) {
    return problem_set(error, PROBLEM_INVALID_OPTION, "%s must be a JSON %s, not %s.",
                       option_table[id].name, id == OPTION_METADATA ? "object" : "string",
                       QUOTE(value));
  }
  if (value.start[0] == '{' || value.start[0] == '[') {
    if (!option_table[id].is_document && !option_table[id].is_label) {
      return problem_set(error, PROBLEM_INVALID_OPTION, "%s must be a single value, not %s.",
                         option_table[id].name, QUOTE(value));
    }
    given->member = member;
    return give(input, id, value, error);
  }
  span text = value;
  if (value.start[0] == '"' && !input_has(input, id) &&
      !json_scalar_text(value, &given->storage, &text)) {
    return problem_no_memory(error);
  }
  return give(input, id, text, error);
}

static bool gather_members(job_input *input, option_use use, problem *error) {
  for (json_members members = json_members_of(input->json.root); json_members_next(&members);) {
    option_id id = 0;
    if (!option_find(members.name, use, &id, error) ||
        !give_member(input, id, members.value, error)) {
      return false;
    }
  }
  return true;
}

static bool gather_fields(job_input *input, const job_request *request, option_use use,
                          problem *error) {
  for (size_t i = 0; i < request->field_count; i++) {
    const request_field *field = &request->fields[i];
    option_id id = 0;
    if (!option_find(field->name, use, &id, error)) {
      return false;
    }
    bool bare_switch = !option_table[id].placeholder && field->value.size == 0;
    if (!give(input, id, bare_switch ? span_of("true") : field->value, error)) {
      return false;
    }
  }
  return true;
}

static bool gather_body(job_input *input, span body, const read_limits *limits, option_use use,
                        problem *error) {
  if (body.size == 0) {
    return true;
  }
  if (input_has(input, OPTION_GRAPH)) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "Both the body and a parameter hold a graph. Send only one.");
  }
  return text_decode(body, limits, &input->body, error) &&
         read_json_request(&input->body, limits, &input->json, error) &&
         (!input->json.outline || gather_members(input, use, error));
}

/* Whether a value is one word with no line end: a name, where a file's content was due. */
static bool is_bare_word(span text) {
  for (size_t i = 0; i < text.size; i++) {
    char c = text.start[i];
    if (!isalnum((unsigned char)c) && (c == '\0' || !strchr("._-/", c))) {
      return false;
    }
  }
  return text.size <= LONGEST_FILE_NAME;
}

static bool read_given(job_input *input, option_id id, const read_options *options,
                       named_graph *graph, problem *error) {
  const given_value *given = &input->given[id];
  if (given->member.text.start) {
    return read_graph_member(&input->json, given->member, options, graph, &input->warnings, error);
  }
  return read_graph(given->text, options, graph, &input->warnings, error);
}

static bool read_the_graph(job_input *input, const read_limits *limits, problem *error) {
  const option_values *values = &input->options;
  read_options options = {
      .format = option_format(values->format),
      .weights = values->weights[0] ? values->weights : NULL,
      .invert = values->invert,
      .header = (header_option)values->header,
      .zeros = (zeros_option)values->zeros,
      .similarity = (similarity_option)values->similarity,
      .negative = (negative_option)values->negative,
      .ends = values->ends[0] && strcmp(values->ends, "auto") != 0 ? values->ends : NULL,
      .unreachable = values->unreachable[0] ? values->unreachable : NULL,
      .limits = *limits};
  if (input->body.content.start && !input->json.outline) {
    return read_graph_text(&input->body, &options, &input->task.graph, &input->warnings, error);
  }
  span text = input->given[OPTION_GRAPH].text;
  if (text.size == 0) {
    return problem_set(error, PROBLEM_EMPTY_INPUT,
                       "There is no graph. Send a file as the body (curl --data-binary @FILE), as "
                       "the part 'graph' (curl -F graph=@FILE), or as 'graph' in JSON.");
  }
  if (is_bare_word(text) && memchr(text.start, '.', text.size)) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "graph is %s, which looks like a file's name. Send the file's content: with "
                       "curl, put @ before the name.",
                       QUOTE(text));
  }
  return read_given(input, OPTION_GRAPH, &options, &input->task.graph, error);
}

static bool refuse_host_word(span text, problem *error) {
  const char *words[MOST_HOST_WORDS + 1] = {0};
  word_list listed = {""};
  for (unsigned i = 0; i < MOST_HOST_WORDS && host_word(i); i++) {
    words[i] = host_word(i);
    word_list_add(&listed, "", words[i], false);
  }
  const char *meant = nearest_word(text, words);
  problem_set(error, PROBLEM_INVALID_OPTION, "host must be %s or a graph, not %s.", listed.text,
              QUOTE(text));
  if (meant) {
    problem_set(error, error->code, "%s Did you mean '%s'?", error->detail, meant);
  }
  return problem_set(error, error->code,
                     "%s A graph goes in as a file's content: curl -F graph=@FILE -F host=@TREE.",
                     error->detail);
}

static bool choose_host_kind(job_input *input, problem *error) {
  if (!input_has(input, OPTION_HOST)) {
    return true;
  }
  span text = input->given[OPTION_HOST].text;
  const host_descriptor *named = host_named(span_trim(text));
  /* A whole graph6 file can be one word. */
  if (!named && is_bare_word(text) && option_format(input->options.host_format) != &graph6_format) {
    return refuse_host_word(text, error);
  }
  input->task.goal.host_kind = (named ? named : host_given_as_graph())->kind;
  return true;
}

static bool gives_topology(const job_input *input) {
  return input_has(input, OPTION_TOPOLOGY) &&
         !span_is(span_trim(input->given[OPTION_TOPOLOGY].text),
                  option_table[OPTION_TOPOLOGY].choice(0));
}

/* An option that only a host graph can use and that is not at its default, or OPTION_COUNT. */
static option_id find_host_option(const job_input *input) {
  const option_values *values = &input->options;
  lowdist_ratio scale = values->goal.host_scale;
  if (values->goal.free_scale || scale.num != scale.den) {
    return OPTION_HOST_SCALE;
  }
  if (values->host_format && !gives_topology(input)) {
    return OPTION_HOST_FORMAT;
  }
  bool has_weights = values->host_weights[0] && strcmp(values->host_weights, "auto") != 0;
  return has_weights ? OPTION_HOST_WEIGHTS : OPTION_COUNT;
}

static bool check_no_host_options(const job_input *input, problem *error) {
  option_id stray = find_host_option(input);
  return stray == OPTION_COUNT ||
         problem_set(error, PROBLEM_INVALID_OPTION,
                     "%s is for a host graph, not for %s. Leave it out, or give a graph as host.",
                     option_table[stray].name, task_kind(&input->task)->phrase);
}

static bool read_the_host(job_input *input, const read_limits *limits, problem *error) {
  if (!task_gives_host(&input->task)) {
    return check_no_host_options(input, error);
  }
  const option_values *values = &input->options;
  read_options options = {.format = option_format(values->host_format),
                          .weights = values->host_weights[0] ? values->host_weights : NULL,
                          .is_host = true,
                          .limits = *limits};
  named_graph *host = &input->task.host;
  if (!read_given(input, OPTION_HOST, &options, host, error)) {
    return false;
  }
  if (host->components > 1) {
    return problem_set(error, PROBLEM_HOST_DISCONNECTED,
                       "The host falls into %u parts with no path between them. Join them with "
                       "edges, or send only one part.",
                       host->components);
  }
  return true;
}

static bool read_the_topology(job_input *input, const read_limits *limits, problem *error) {
  if (!gives_topology(input)) {
    return true;
  }
  if (!task_finds_tree(&input->task)) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "topology is the shape for host=tree or host=dendrogram, which choose its "
                       "lengths. Ask for one of those, or to keep its lengths, give it as host.");
  }
  read_options options = {.format = option_format(input->options.host_format),
                          .weights = "ignore",
                          .is_host = true,
                          .is_topology = true,
                          .limits = *limits};
  span text = input->given[OPTION_TOPOLOGY].text;
  if (is_bare_word(text) && options.format != &graph6_format) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "topology must be a tree, not %s. Send a file's content: curl -F "
                       "graph=@FILE -F host=tree -F topology=@TREE.",
                       QUOTE(text));
  }
  return read_given(input, OPTION_TOPOLOGY, &options, &input->task.topology, error) &&
         topology_match(&input->task, &input->warnings, error);
}

static bool check_polish(const task_goal *goal, problem *error) {
  return goal->polish != LOWDIST_POLISH_SLACK || goal->max_distortion.den != 0 ||
         problem_set(error, PROBLEM_INVALID_OPTION,
                     "polish=slack lets the distortion rise up to max_distortion, which is not "
                     "given. Add max_distortion, or use polish=true.");
}

static void settle_time_limit(job_input *input, double max_time) {
  task_goal *goal = &input->task.goal;
  if (goal->time_limit <= 0 && goal->work_limit == 0) {
    goal->time_limit = DEFAULT_TIME_LIMIT;
  }
  if (max_time > 0 && goal->time_limit > max_time) {
    if (input_has(input, OPTION_TIME_LIMIT)) {
      warning_add(&input->warnings, WARNING_TIME_LIMIT_LOWERED,
                  "time_limit was lowered to %g seconds, the most that this server allows "
                  "(--max-time).",
                  max_time);
    }
    goal->time_limit = max_time;
  }
}

void input_warn_about_host(job_input *input) {
  const host_descriptor *kind = task_kind(&input->task);
  if (kind->warn) {
    kind->warn(&input->task, &input->warnings);
  }
}

job_input *input_read(const job_request *request, const request_limits *limits, option_use use,
                      problem *error) {
  job_input *input = calloc(1, sizeof *input);
  if (!input) {
    problem_no_memory(error);
    return NULL;
  }
  bool ok = gather_fields(input, request, use, error) &&
            gather_body(input, request->body, &limits->read, use, error);
  input->task.goal = input->options.goal;
  if (use == FOR_REDUCE) {
    snprintf(input->options.weights, OPTION_SIZE, "ignore");
  }
  /* Units that cannot be converted must refuse the request, not fail the job. */
  lowdist_problem question;
  if (!ok || !labels_check(input, &limits->read, error) ||
      (use == FOR_SOLVE && !check_polish(&input->task.goal, error)) ||
      !choose_host_kind(input, error) || !read_the_graph(input, &limits->read, error) ||
      !read_the_host(input, &limits->read, error) ||
      (use == FOR_SOLVE && !read_the_topology(input, &limits->read, error)) ||
      (use == FOR_SOLVE && !start_read(input, limits, error)) ||
      (use == FOR_SOLVE && !task_problem(&input->task, &question, error))) {
    input_free(input);
    return NULL;
  }
  if (use == FOR_SOLVE) {
    input_warn_about_host(input);
    settle_time_limit(input, limits->max_time);
  }
  return input;
}

static bool gather_json_options(job_input *input, span body, const read_limits *limits,
                                problem *error) {
  if (span_trim(body).size == 0) {
    return true;
  }
  if (!text_decode(body, limits, &input->body, error)) {
    return false;
  }
  span text = span_trim(input->body.content);
  if (text.size == 0 || text.start[0] != '{') {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "The body must be empty, or a JSON object of options such as "
                       "{\"time_limit\": 60}, not %s. Options can also go in the address.",
                       QUOTE(text));
  }
  return json_document_open(&input->json, input->body.content, limits, error) &&
         gather_members(input, FOR_CONTINUE, error);
}

static bool take_over_task(job_input *input, span task, problem *error) {
  if (!task_decode(task, &input->task, error)) {
    return false;
  }
  task_goal old = input->task.goal, *goal = &input->task.goal;
  *goal = input->options.goal;
  goal->host_kind = old.host_kind;
  goal->host_scale = old.host_scale;
  goal->free_scale = old.free_scale;
  goal->max_distortion = old.max_distortion;
  goal->polish = old.polish;
  if (!input_has(input, OPTION_SEED)) { /* the same seed would repeat the same tries */
    goal->seed = (old.seed + 1) & INT64_MAX;
  }
  return true;
}

job_input *input_read_sequel(const job_request *request, const request_limits *limits, span task,
                             problem *error) {
  job_input *input = calloc(1, sizeof *input);
  if (!input) {
    problem_no_memory(error);
    return NULL;
  }
  if (!gather_fields(input, request, FOR_CONTINUE, error) ||
      !gather_json_options(input, request->body, &limits->read, error) ||
      !labels_check(input, &limits->read, error) || !take_over_task(input, task, error)) {
    input_free(input);
    return NULL;
  }
  settle_time_limit(input, limits->max_time);
  return input;
}

void input_free(job_input *input) {
  if (!input) {
    return;
  }
  task_free(&input->task);
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    buffer_free(&input->given[id].storage);
  }
  json_document_close(&input->json);
  text_free(&input->body);
  free(input);
}
