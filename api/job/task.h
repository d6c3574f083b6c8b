/* A job's input as it was read: all that solving and rendering need. */
#ifndef API_JOB_TASK_H
#define API_JOB_TASK_H

#include "api/base/named_graph.h"
#include "api/job/host_descriptor.h"

/* What is asked about a graph. Zero is the default of each field. */
typedef struct {
  lowdist_ratio host_scale; /* in the units of the two files; none is 1 */
  lowdist_ratio max_distortion;
  double time_limit; /* 0 is none */
  uint64_t work_limit, seed;
  lowdist_host_kind host_kind;
  lowdist_polish polish;
  bool free_scale, proof;
} task_goal;

struct job_task {
  task_goal goal;
  named_graph graph;
  named_graph host;         /* empty unless the caller gave one */
  named_graph topology;     /* likewise. Its root is its first node, and its lengths mean nothing */
  uint32_t *topology_nodes; /* from malloc: for each vertex its node; NULL without a topology */
  int64_t *start;           /* from malloc: as in lowdist_settings, not negative; or NULL */
};

static inline const host_descriptor *task_kind(const job_task *task) {
  return host_descriptor_of(task->goal.host_kind);
}

static inline bool task_gives_host(const job_task *task) {
  return task_kind(task)->places == PLACES_GIVEN_NODES;
}

static inline bool task_finds_tree(const job_task *task) {
  return task_kind(task)->places == PLACES_FOUND_NODES;
}

static inline bool task_has_topology(const job_task *task) { return task->topology_nodes != NULL; }

static inline bool task_has_positions(const job_task *task) {
  return task_kind(task)->places == PLACES_POSITIONS;
}

/* The cycle lays several components out, and measures them, as the line does. */
static inline bool task_falls_back_to_line(const job_task *task) {
  return task_kind(task)->has_circumference && task->graph.components > 1;
}

void task_encode(const job_task *task, buffer *out);
/* Free the task whatever this returns. */
bool task_decode(span blob, job_task *task, problem *error);
void task_free(job_task *task);

/* The solver counts graph and host each in its own power of ten, so its scale is the user's times
 * the ratio of the two. False if the units are too far apart for exact arithmetic. */
bool task_problem(const job_task *task, lowdist_problem *question, problem *error);
/* A scale from the solver as the user's host_scale, or none if that cannot be held. */
lowdist_ratio task_user_scale(const job_task *task, lowdist_ratio solver_scale);

/* Stores ratio * 10^power, where none counts as 1. False if that does not fit. */
bool ratio_shift(lowdist_ratio ratio, int power, lowdist_ratio *shifted);
/* True for LOWDIST_OK. Otherwise sets the problem that a user should see. */
bool solver_succeeded(lowdist_status status, problem *error);

#endif
