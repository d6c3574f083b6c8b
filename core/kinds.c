#include "core/kinds.h"

#include "core/base/graph.h"
#include "core/host/host.h"
#include "core/line/line.h"
#include "core/measure/host.h"
#include "core/measure/line.h"
#include "core/measure/tree.h"
#include "core/tree/dendrogram/dendrogram.h"
#include "core/tree/tree.h"

static const host_kind kinds[] = {
    [LOWDIST_LINE] = {.proof_host = "line",
                      .solve = line_solve,
                      .measure = measure_line,
                      .add_stretches = add_line_stretches,
                      .pack = line_pack},
    [LOWDIST_CYCLE] = {.needs_shrinking = true,
                       .proof_host = "cycle",
                       .solve = line_solve,
                       .measure = measure_line,
                       .add_stretches = add_line_stretches,
                       .pack = line_pack},
    [LOWDIST_GRAPH] = {.takes_scale = true,
                       .validate = host_validate,
                       .solve = host_solve,
                       .measure = measure_host,
                       .add_stretches = add_host_stretches},
    [LOWDIST_TREE] = {.tolerance = LOWDIST_TREE_TOLERANCE,
                      .proof_host = "tree",
                      .validate = topology_validate,
                      .solve = tree_solve,
                      .measure = measure_tree,
                      .add_stretches = add_tree_stretches,
                      .check = check_tree,
                      .check_seconds = check_tree_seconds},
    [LOWDIST_DENDROGRAM] = {.proof_host = "dendrogram",
                            .validate = topology_validate,
                            .solve = dendrogram_solve,
                            .measure = measure_tree,
                            .add_stretches = add_tree_stretches,
                            .check = check_tree,
                            .check_seconds = check_tree_seconds},
};

const host_kind *host_kind_of(const lowdist_problem *problem) {
  size_t row = (size_t)problem->host_kind;
  return row < sizeof kinds / sizeof *kinds ? &kinds[row] : NULL;
}
