#include "api/job/task.h"

#include "api/job/stored_edges.h"

#include <stdlib.h>

/* A ratio of two distances still fits 128 bits when it is shifted by so many digits. */
#define MAX_UNIT_GAP 20
#define MAX_SCALE_TERM INT64_C(1000000000000000000)
#define MAX_EXPONENT 1000

/* Version 2 ends with a topology. Version 3 says whether it has one, and then holds `polish` and
 * any start. Version 4 is laid out like 3, and asks for a proof. A task gets the lowest that holds
 * it, so that older workers can take it. */
enum { PLAIN_TASK = 1, TASK_WITH_TOPOLOGY, TASK_WITH_START, TASK_WITH_PROOF };
static const blob_form task_form = {'T', TASK_WITH_PROOF};

static unsigned version_for(const job_task *task) {
  if (task->goal.proof) {
    return TASK_WITH_PROOF;
  }
  if (task->start || task->goal.polish != LOWDIST_POLISH) {
    return TASK_WITH_START;
  }
  return task_has_topology(task) ? TASK_WITH_TOPOLOGY : PLAIN_TASK;
}

static void add_names(buffer *out, const name_list *names) {
  blob_add_number(out, names->count);
  for (uint32_t i = 0; i < names->count; i++) {
    blob_add_text(out, names_get(names, i));
  }
}

static void add_graph(buffer *out, const named_graph *graph) {
  add_names(out, &graph->names);
  add_names(out, &graph->labels);
  blob_add_signed(out, graph->exponent);
  blob_add_number(out, graph->components);
  edges_encode(out, named_graph_view(graph));
}

static void add_polish_and_start(buffer *out, const job_task *task) {
  blob_add_number(out, task->goal.polish);
  blob_add_number(out, task->start != NULL);
  for (uint32_t v = 0; task->start && v < task->graph.names.count; v++) {
    blob_add_number(out, (uint64_t)task->start[v]);
  }
}

void task_encode(const job_task *task, buffer *out) {
  const task_goal *goal = &task->goal;
  unsigned version = version_for(task);
  blob_begin(out, (blob_form){task_form.letter, version});
  blob_add_number(out, goal->host_kind);
  blob_add_ratio(out, goal->host_scale);
  blob_add_number(out, goal->free_scale);
  blob_add_ratio(out, goal->max_distortion);
  blob_add_double(out, goal->time_limit);
  blob_add_number(out, goal->work_limit);
  blob_add_number(out, goal->seed);
  add_graph(out, &task->graph);
  if (task_gives_host(task)) {
    add_graph(out, &task->host);
  }
  if (version >= TASK_WITH_START) {
    blob_add_number(out, task_has_topology(task));
  }
  if (task_has_topology(task)) {
    add_graph(out, &task->topology);
    for (uint32_t v = 0; v < task->graph.names.count; v++) {
      blob_add_number(out, task->topology_nodes[v]);
    }
  }
  if (version >= TASK_WITH_START) {
    add_polish_and_start(out, task);
  }
}

static void take_names(blob_reader *in, name_list *names) {
  uint64_t count = blob_number_below(in, LOWDIST_MAX_VERTICES + 1);
  for (uint64_t i = 0; i < count && in->state == BLOB_OK; i++) {
    if (!names_add(names, blob_text(in))) {
      in->state = BLOB_NO_MEMORY;
    }
  }
}

static void take_graph(blob_reader *in, named_graph *graph) {
  take_names(in, &graph->names);
  take_names(in, &graph->labels);
  uint32_t count = graph->names.count;
  int64_t exponent = blob_signed(in);
  blob_require(in, count > 0 && (graph->labels.count == 0 || graph->labels.count == count));
  blob_require(in, exponent >= -MAX_EXPONENT && exponent <= MAX_EXPONENT);
  graph->exponent = (int)exponent;
  graph->components = (uint32_t)blob_number_below(in, (uint64_t)count + 1);
  graph->edges = edges_decode(in, count, LOWDIST_MAX_LENGTH, &graph->edge_count);
}

static void take_topology(blob_reader *in, job_task *task) {
  take_graph(in, &task->topology);
  uint32_t count = task->graph.names.count, node_count = task->topology.names.count;
  blob_require(in, task_finds_tree(task) && task->topology.edge_count + 1 == node_count);
  task->topology_nodes = blob_allocate(in, count, sizeof *task->topology_nodes);
  for (uint32_t v = 0; task->topology_nodes && v < count; v++) {
    task->topology_nodes[v] = (uint32_t)blob_number_below(in, node_count);
  }
}

static void take_polish_and_start(blob_reader *in, job_task *task) {
  task->goal.polish = (lowdist_polish)blob_number_below(in, LOWDIST_POLISH_SLACK + 1);
  if (blob_number(in) == 0) {
    return;
  }
  uint64_t end = task_has_positions(task) ? INT64_MAX : task->host.names.count;
  task->start = blob_allocate(in, task->graph.names.count, sizeof *task->start);
  for (uint32_t v = 0; task->start && v < task->graph.names.count; v++) {
    task->start[v] = (int64_t)blob_number_below(in, end);
  }
}

/* A new kind of host needs no new version of the form, so an unknown one is a later release's. */
static lowdist_host_kind take_host_kind(blob_reader *in) {
  lowdist_host_kind kind = (lowdist_host_kind)blob_number_below(in, UINT8_MAX);
  if (host_descriptor_of(kind)) {
    return kind;
  }
  in->state = BLOB_TOO_NEW;
  return 0;
}

bool task_decode(span blob, job_task *task, problem *error) {
  *task = (job_task){0};
  task_goal *goal = &task->goal;
  blob_reader in = blob_open(blob, task_form);
  goal->host_kind = take_host_kind(&in);
  goal->host_scale = blob_ratio(&in);
  goal->free_scale = blob_number(&in) != 0;
  goal->max_distortion = blob_ratio(&in);
  goal->time_limit = blob_double(&in);
  goal->work_limit = blob_number(&in);
  goal->seed = blob_number(&in);
  goal->proof = in.version == TASK_WITH_PROOF;
  take_graph(&in, &task->graph);
  if (task_gives_host(task)) {
    take_graph(&in, &task->host);
  }
  if (in.version == TASK_WITH_TOPOLOGY ||
      (in.version >= TASK_WITH_START && blob_number(&in) != 0)) {
    take_topology(&in, task);
  }
  if (in.version >= TASK_WITH_START) {
    take_polish_and_start(&in, task);
  }
  return blob_close(&in, error);
}

void task_free(job_task *task) {
  named_graph_free(&task->graph);
  named_graph_free(&task->host);
  named_graph_free(&task->topology);
  free(task->topology_nodes);
  free(task->start);
  *task = (job_task){0};
}

bool ratio_shift(lowdist_ratio ratio, int power, lowdist_ratio *shifted) {
  lowdist_ratio step = power < 0 ? (lowdist_ratio){1, 10} : (lowdist_ratio){10, 1};
  *shifted = ratio.den ? ratio : (lowdist_ratio){1, 1};
  for (int i = abs(power); i > 0; i--) {
    if (!lowdist_ratio_multiply(*shifted, step, shifted)) {
      return false;
    }
  }
  return true;
}

bool task_problem(const job_task *task, lowdist_problem *question, problem *error) {
  const task_goal *goal = &task->goal;
  *question =
      (lowdist_problem){.graph = named_graph_view(&task->graph),
                        .host_kind = goal->host_kind,
                        .max_distortion = goal->max_distortion,
                        .topology = {named_graph_view(&task->topology), task->topology_nodes}};
  if (!task_gives_host(task)) {
    return true;
  }
  question->host = named_graph_view(&task->host);
  question->free_scale = goal->free_scale;
  int gap = task->host.exponent - task->graph.exponent;
  if (abs(gap) > MAX_UNIT_GAP) {
    return problem_set(error, PROBLEM_INVALID_LENGTH,
                       "The lengths of the graph and of the host are about 1e%d times apart, which "
                       "is beyond exact arithmetic. Give both in nearly the same unit.",
                       abs(gap));
  }
  lowdist_ratio *scale = &question->host_scale;
  if (!goal->free_scale && (!ratio_shift(goal->host_scale, gap, scale) ||
                            scale->num > MAX_SCALE_TERM || scale->den > MAX_SCALE_TERM)) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "With these lengths, host_scale needs more than 18 digits. Give it with "
                       "fewer, or use host_scale=free.");
  }
  return true;
}

lowdist_ratio task_user_scale(const job_task *task, lowdist_ratio solver_scale) {
  lowdist_ratio scale = {0};
  bool fits = ratio_shift(solver_scale, task->graph.exponent - task->host.exponent, &scale);
  return fits ? scale : (lowdist_ratio){0};
}

bool solver_succeeded(lowdist_status status, problem *error) {
  switch (status) {
  case LOWDIST_OK:
    return true;
  case LOWDIST_NO_MEMORY:
    return problem_set(error, PROBLEM_OUT_OF_MEMORY,
                       "The input does not fit in the memory that a job may use. Send a smaller "
                       "one, or raise the server's --job-memory.");
  case LOWDIST_TOO_LARGE:
    return problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                       "The numbers are beyond exact arithmetic. Give them with fewer digits.");
  case LOWDIST_STOPPED:
    return problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                       "Measuring did not end in time, as happens when a large layout puts far "
                       "vertices side by side. `lowdist verify` has no time limit by default.");
  default:
    return problem_set(error, PROBLEM_INTERNAL_ERROR,
                       "The solver failed: %s. This is a bug; please report it with the input.",
                       lowdist_status_text(status));
  }
}
