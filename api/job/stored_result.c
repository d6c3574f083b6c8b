#include "api/job/stored_result.h"

#include "api/job/found_tree.h"
#include "api/job/stored_edges.h"

#include <math.h>
#include <stdlib.h>

/* A result starts with a digest's fields, so a change to those raises both versions. */
static const blob_form digest_form = {'D', 3};
static const blob_form stored_result_form = {'R', 4};
/* From these versions on, the mean stretch follows what the earlier ones hold, and in a result
 * the core follows that. */
enum { DIGEST_WITH_MEAN = 2, RESULT_WITH_MEAN = 3 };
/* These end with the state of the proof. Only a job that asks for one gets them, so that older
 * servers can show the others. */
enum { DIGEST_WITH_PROOF = 3, RESULT_WITH_PROOF = 4 };

#define QUICKLY_MEASURED 20000 /* vertices and edges */

static void add_digest(buffer *out, const lowdist_result *result) {
  blob_add_number(out, result->outcome);
  blob_add_number(out, result->stopped_by);
  blob_add_ratio(out, result->distortion);
  blob_add_ratio(out, result->lower_bound);
  blob_add_double(out, result->seconds);
  blob_add_number(out, result->work);
}

static void take_digest(blob_reader *in, lowdist_result *result) {
  *result = (lowdist_result){0};
  result->outcome = (lowdist_outcome)blob_number_below(in, LOWDIST_INFEASIBLE + 1);
  result->stopped_by = (lowdist_stop)blob_number_below(in, LOWDIST_STOP_CANCEL + 1);
  result->distortion = blob_ratio(in);
  result->lower_bound = blob_ratio(in);
  result->seconds = blob_double(in);
  result->work = blob_number(in);
}

static void take_mean(blob_reader *in, unsigned since_version, lowdist_result *result) {
  double mean = in->version >= since_version ? blob_double(in) : 0;
  result->mean_stretch = blob_require(in, mean == 0 || (mean >= 1 && isfinite(mean))) ? mean : 0;
}

static bool tells_of_proof(const lowdist_result *result) {
  return result->proof.state != LOWDIST_PROOF_NOT_ASKED;
}

static void add_proof(buffer *out, const lowdist_result *result) {
  if (tells_of_proof(result)) {
    blob_add_number(out, result->proof.state);
    blob_add_number(out, result->proof.size);
    blob_add_ratio(out, result->proof.lower_bound);
  }
}

static void take_proof(blob_reader *in, unsigned since_version, lowdist_proof *proof) {
  if (in->version >= since_version) {
    proof->state = (lowdist_proof_state)blob_number_below(in, LOWDIST_PROOF_CANCELLED + 1);
    proof->size = blob_number(in);
    proof->lower_bound = blob_ratio(in);
    blob_require(in, proof->size == 0 || proof->lower_bound.den != 0);
  }
}

lowdist_proof proof_to_come(const job_task *task) {
  return (lowdist_proof){.state =
                             task->goal.proof ? LOWDIST_PROOF_CANCELLED : LOWDIST_PROOF_NOT_ASKED};
}

void digest_encode(const lowdist_result *result, buffer *out) {
  blob_begin(out, (blob_form){digest_form.letter,
                              tells_of_proof(result) ? DIGEST_WITH_PROOF : DIGEST_WITH_MEAN});
  add_digest(out, result);
  blob_add_double(out, result->mean_stretch);
  add_proof(out, result);
}

bool digest_decode(span blob, lowdist_result *result, problem *error) {
  blob_reader in = blob_open(blob, digest_form);
  take_digest(&in, result);
  take_mean(&in, DIGEST_WITH_MEAN, result);
  take_proof(&in, DIGEST_WITH_PROOF, &result->proof);
  return blob_close(&in, error);
}

static void add_obstruction(buffer *out, const lowdist_obstruction *obstruction) {
  blob_add_number(out, obstruction->reason);
  blob_add_number(out, obstruction->needed);
  blob_add_number(out, obstruction->available);
  blob_add_ratio(out, obstruction->helpful_scale);
  blob_add_number(out, obstruction->vertex_count);
  for (uint32_t i = 0; i < obstruction->vertex_count; i++) {
    blob_add_number(out, obstruction->vertices[i]);
  }
}

static void take_obstruction(blob_reader *in, uint32_t vertex_count,
                             lowdist_obstruction *obstruction) {
  obstruction->reason = (lowdist_reason)blob_number_below(in, UINT8_MAX);
  obstruction->needed = (uint32_t)blob_number_below(in, UINT32_MAX);
  obstruction->available = (uint32_t)blob_number_below(in, UINT32_MAX);
  obstruction->helpful_scale = blob_ratio(in);
  obstruction->vertex_count = (uint32_t)blob_number_below(in, (uint64_t)vertex_count + 1);
  obstruction->vertices = blob_allocate(in, obstruction->vertex_count, sizeof(uint32_t));
  for (uint32_t i = 0; obstruction->vertices && i < obstruction->vertex_count; i++) {
    obstruction->vertices[i] = (uint32_t)blob_number_below(in, vertex_count);
  }
}

static void add_core(buffer *out, const lowdist_core *core) {
  blob_add_number(out, core->vertex_count);
  for (uint32_t i = 0; i < core->vertex_count; i++) {
    blob_add_number(out, core->vertices[i]);
  }
  if (core->vertex_count > 0) {
    blob_add_ratio(out, core->lower_bound);
  }
}

static void take_core(blob_reader *in, uint32_t vertex_count, lowdist_core *core) {
  core->vertex_count = (uint32_t)blob_number_below(in, LOWDIST_CORE_SIZE + 1);
  for (uint32_t i = 0; i < core->vertex_count; i++) {
    core->vertices[i] = (uint32_t)blob_number_below(in, vertex_count);
  }
  if (core->vertex_count > 0) {
    core->lower_bound = blob_ratio(in);
    blob_require(in, core->lower_bound.den != 0);
  }
}

static void add_embedding(buffer *out, const job_task *task, const lowdist_embedding *embedding) {
  if (task_finds_tree(task)) {
    blob_add_number(out, embedding->host.vertex_count);
    edges_encode(out, embedding->host);
  }
  blob_add_number(out, (uint64_t)embedding->circumference);
  blob_add_ratio(out, embedding->scale);
  for (uint32_t v = 0; v < task->graph.names.count; v++) {
    blob_add_number(out, (uint64_t)embedding->places[v]);
  }
}

static void take_found_tree(blob_reader *in, const job_task *task, lowdist_graph *tree) {
  tree->vertex_count = (uint32_t)blob_number_below(in, UINT32_MAX);
  tree->edges = edges_decode(in, tree->vertex_count, LOWDIST_MAX_DEPTH, &tree->edge_count);
  if (!blob_require(in,
                    !task_has_topology(task) || tree->vertex_count == task->topology.names.count)) {
    return;
  }
  found_tree_fault fault = found_tree_check(*tree, NULL);
  if (fault == FOUND_TREE_NO_MEMORY) {
    in->state = BLOB_NO_MEMORY;
  }
  blob_require(in, fault == FOUND_TREE_OK);
}

static void take_embedding(blob_reader *in, const job_task *task, lowdist_embedding *embedding) {
  uint64_t end = task_has_positions(task) ? INT64_MAX : task->host.names.count;
  if (task_finds_tree(task)) {
    take_found_tree(in, task, &embedding->host);
    end = embedding->host.vertex_count;
  }
  embedding->circumference = (int64_t)blob_number_below(in, INT64_MAX);
  embedding->scale = blob_ratio(in);
  blob_require(in, !task_finds_tree(task) || found_tree_decimals(embedding->scale) >= 0);
  embedding->places = blob_allocate(in, task->graph.names.count, sizeof *embedding->places);
  for (uint32_t v = 0; embedding->places && v < task->graph.names.count; v++) {
    embedding->places[v] = (int64_t)blob_number_below(in, end);
  }
}

void result_encode(const job_task *task, const lowdist_result *result, buffer *out) {
  blob_begin(out, (blob_form){stored_result_form.letter,
                              tells_of_proof(result) ? RESULT_WITH_PROOF : RESULT_WITH_MEAN});
  add_digest(out, result);
  add_obstruction(out, &result->obstruction);
  blob_add_number(out, result->has_worst_pair);
  for (int i = 0; result->has_worst_pair && i < 2; i++) {
    blob_add_number(out, result->worst_pair[i]);
  }
  blob_add_number(out, result->embedding.places != NULL);
  if (result->embedding.places) {
    add_embedding(out, task, &result->embedding);
  }
  blob_add_double(out, result->mean_stretch);
  add_core(out, &result->core);
  add_proof(out, result);
}

bool result_decode(span blob, const job_task *task, lowdist_result *result, problem *error) {
  blob_reader in = blob_open(blob, stored_result_form);
  take_digest(&in, result);
  take_obstruction(&in, task->graph.names.count, &result->obstruction);
  result->has_worst_pair = blob_number(&in) != 0;
  for (int i = 0; result->has_worst_pair && i < 2; i++) {
    result->worst_pair[i] = (uint32_t)blob_number_below(&in, task->graph.names.count);
  }
  if (blob_number(&in) != 0) {
    take_embedding(&in, task, &result->embedding);
  }
  take_mean(&in, RESULT_WITH_MEAN, result);
  if (in.version >= RESULT_WITH_MEAN) {
    take_core(&in, task->graph.names.count, &result->core);
  }
  take_proof(&in, RESULT_WITH_PROOF, &result->proof);
  return blob_close(&in, error);
}

void result_add_missing_mean(const job_task *task, lowdist_result *result) {
  lowdist_problem question;
  problem unused;
  double mean = 0;
  size_t size = task->graph.names.count + task->graph.edge_count + task->host.edge_count;
  if (result->mean_stretch == 0 && result->embedding.places && size <= QUICKLY_MEASURED &&
      task_problem(task, &question, &unused) &&
      lowdist_mean_stretch(&question, &(lowdist_settings){.work_limit = 1}, &result->embedding,
                           &mean) == LOWDIST_OK &&
      !isnan(mean)) {
    result->mean_stretch = fmax(mean, 1);
  }
}

/* Results of versions 1 and 2 are laid out alike. But the solver that wrote version 1 could prove
 * false bounds for some kinds of host. Its embeddings were measured, and stand. */
bool result_decode_as_start(span blob, const job_task *task, lowdist_result *result,
                            problem *error) {
  if (!result_decode(blob, task, result, error)) {
    return false;
  }
  result->proof = proof_to_come(task);
  if (blob_open(blob, stored_result_form).version < task_kind(task)->sound_from_version) {
    free(result->obstruction.vertices);
    result->obstruction = (lowdist_obstruction){0};
    result->lower_bound = (lowdist_ratio){1, 1};
    bool within = result->distortion.den != 0 &&
                  lowdist_ratio_compare(result->distortion, task->goal.max_distortion) <= 0;
    result->outcome = within ? LOWDIST_FEASIBLE : LOWDIST_UNKNOWN;
  }
  return true;
}
