#include "core/base/graph.h"
#include "core/measure/host.h"
#include "core/measure/line.h"

lowdist_status lowdist_measure(const lowdist_problem *problem, const lowdist_settings *limits,
                               const lowdist_embedding *embedding,
                               lowdist_measurement *measurement) {
  lowdist_status status = graph_validate(&problem->graph);
  if (status != LOWDIST_OK) {
    return status;
  }
  lowdist_ratio scale = embedding->scale;
  if (embedding->places == NULL || scale.den < 0 || (scale.den > 0 && scale.num <= 0)) {
    return LOWDIST_INVALID;
  }
  budget budget;
  budget_init(&budget, limits);
  meter meter = meter_on(&budget);
  return problem->host_kind == LOWDIST_GRAPH
             ? measure_host(problem, embedding, &meter, measurement)
             : measure_line(problem, embedding, &meter, measurement);
}
