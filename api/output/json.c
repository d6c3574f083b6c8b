#include "api/output/json.h"

#include "api/base/decimal.h"
#include "api/output/forms.h"
#include "api/output/json_writer.h"
#include "api/output/outcome.h"
#include "api/output/proof.h"
#include "api/output/reason.h"

#include <math.h>

#define MICROSECONDS 1e6

void put_digest_members(buffer *out, const lowdist_result *result) {
  put_string_member(out, "outcome", outcome_name(result->outcome));
  put_ratio_members(out, "distortion", result->distortion);
  put_ratio_members(out, "lower_bound", result->lower_bound);
  put_key(out, "mean_stretch");
  put_double(out, result->mean_stretch > 0 ? result->mean_stretch : NAN);
  put_string_member(out, "stopped_by", stop_name(result->stopped_by));
  put_key(out, "seconds");
  put_double(out, round(result->seconds * MICROSECONDS) / MICROSECONDS);
  put_proof_member(out, &result->proof);
}

static void put_named(buffer *out, const char *name_key, const char *label_key,
                      const named_graph *graph, uint32_t vertex) {
  put_key(out, name_key);
  put_text(out, names_get(&graph->names, vertex));
  span label = label_of(graph, vertex);
  if (label.size > 0) {
    put_key(out, label_key);
    put_text(out, label);
  }
}

static void put_embedding(buffer *out, const job_answer *answer) {
  const job_task *task = &answer->task;
  if (!answer->order) {
    put_string(out, NULL);
    return;
  }
  buffer_add_char(out, '[');
  for (uint32_t i = 0; i < task->graph.names.count; i++) {
    int64_t place = answer->result.embedding.places[answer->order[i]];
    put_separator(out);
    buffer_add_char(out, '{');
    put_named(out, "vertex", "label", &task->graph, answer->order[i]);
    if (answer_has_nodes(answer)) {
      put_named(out, "node", "node_label", answer->host, (uint32_t)place);
    } else {
      put_key(out, "position");
      buffer_add_decimal(out, place, task->graph.exponent);
    }
    buffer_add_char(out, '}');
  }
  buffer_add_char(out, ']');
}

static void put_obstruction(buffer *out, const job_answer *answer) {
  const lowdist_obstruction *obstruction = &answer->result.obstruction;
  if (obstruction->reason == LOWDIST_REASON_NONE) {
    put_string(out, NULL);
    return;
  }
  buffer_add_char(out, '{');
  put_string_member(out, "reason", obstruction_reason(answer).text);
  put_key(out, "vertices");
  put_names(out, &answer->task.graph, obstruction->vertices, obstruction->vertex_count);
  const lowdist_core *core = &answer->result.core;
  if (core->vertex_count > 0) {
    put_key(out, "core");
    buffer_add_char(out, '{');
    put_ratio_members(out, "lower_bound", core->lower_bound);
    put_key(out, "vertices");
    put_names(out, &answer->task.graph, core->vertices, core->vertex_count);
    buffer_add_char(out, '}');
  }
  buffer_add_char(out, '}');
}

void put_result(buffer *out, const job_answer *answer, bool with_layout) {
  const lowdist_result *result = &answer->result;
  const named_graph *graph = &answer->task.graph;
  buffer_add_char(out, '{');
  put_digest_members(out, result);
  if (answer->kind->put_members && (with_layout || !task_finds_tree(&answer->task))) {
    answer->kind->put_members(out, answer);
  }
  put_key(out, "worst_pair");
  put_names(out, graph, result->has_worst_pair ? result->worst_pair : NULL, 2);
  put_key(out, "obstruction");
  put_obstruction(out, answer);
  if (with_layout) {
    put_key(out, "embedding");
    put_embedding(out, answer);
  }
  buffer_add_char(out, '}');
}

static void write_json(const job_answer *answer, buffer *out) {
  put_result(out, answer, true);
  buffer_add_char(out, '\n');
}

const result_form json_form = {
    .name = "json",
    .media_type = "application/json",
    .extensions = {"json"},
    .write = write_json,
};
