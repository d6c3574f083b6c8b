#include "core/host/host.h"

#include "core/host/publish.h"
#include "core/host/schedule.h"

/* Within one component, nodes at distance 0 count as one. `scratch` is zeroed. */
static void count_nodes(host_job *job, uint32_t *scratch) {
  uint32_t largest = 0;
  for (uint32_t v = 0; v < job->graph.n; v++) {
    uint32_t component = job->component_of[v];
    scratch[component]++;
    largest = scratch[component] > scratch[largest] ? component : largest;
  }
  uint32_t nodes = job->board->problem->host.vertex_count;
  bool all = job->point_count > nodes;
  if (all || scratch[largest] > job->host_places) {
    uint32_t count = 0;
    for (uint32_t v = 0; v < (all ? job->point_count : job->graph.n); v++) {
      scratch[count] = v;
      count += all || job->component_of[v] == largest;
    }
    host_raise(job, RATIO_NONE,
               (lowdist_obstruction){LOWDIST_REASON_TOO_FEW_NODES, count, scratch, count,
                                     .available = all ? nodes : job->host_places});
  }
}

static void compare_diameters(host_job *job) {
  int64_t needed = job->graph_extent.apart;
  if (lowdist_ratio_compare((lowdist_ratio){needed, job->host_extent.at_most}, job->scale) > 0) {
    host_raise(
        job, RATIO_NONE,
        (lowdist_obstruction){LOWDIST_REASON_HOST_TOO_SHORT, 2, job->graph_extent.ends,
                              .helpful_scale = lowdist_ratio_of(needed, job->host_extent.apart)});
  }
}

/* Settles what needs no search. False without memory. */
static bool settle_plain_cases(host_job *job) {
  uint32_t *scratch = ARENA_NEW(&job->memory, uint32_t, job->point_count);
  if (scratch == NULL) {
    return false;
  }
  count_nodes(job, scratch);
  if (!board_settled(job->board) && job->graph.n == 1) {
    lowdist_ratio scale = job->free_scale ? (lowdist_ratio){1, 1} : job->scale;
    host_offer(job, &(uint32_t){0}, scale, (lowdist_ratio){1, 1});
  }
  if (!board_settled(job->board) && !job->free_scale) {
    compare_diameters(job);
  }
  arena_release(&job->memory, scratch);
  return true;
}

lowdist_status host_solve(board *b, solver_tuning tuning) {
  meter meter = meter_on(b->budget);
  host_job job;
  lowdist_status status = host_job_init(&job, b, tuning, &meter);
  if (status == LOWDIST_OK && !settle_plain_cases(&job)) {
    status = LOWDIST_NO_MEMORY;
  }
  if (status == LOWDIST_OK && meter_poll(&meter)) {
    host_schedule_run(&job, &meter);
  }
  meter_poll(&meter);
  host_job_free(&job);
  return status;
}
