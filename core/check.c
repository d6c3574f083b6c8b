/* lowdist_check: hands a graph and the limits to the checker in core/proof/check/. */
#include "core/proof/check/check.h"
#include "core/base/graph.h"
#include "core/kinds.h"

#include <string.h>

typedef struct {
  const lowdist_graph *graph;
  const lowdist_proof_source *proof;
  meter meter;
} caller;

static check_edge edge_at(void *context, size_t index) {
  const lowdist_edge *edge = &((const caller *)context)->graph->edges[index];
  return (check_edge){edge->u, edge->v, edge->length};
}

static bool find_number(const char *name, size_t size, uint32_t *vertex) {
  bool is_number = size > 0 && size < 10 && (size == 1 || name[0] != '0');
  *vertex = 0;
  for (size_t i = 0; i < size && is_number; i++) {
    is_number = name[i] >= '0' && name[i] <= '9';
    *vertex = 10 * *vertex + (uint32_t)(name[i] - '0');
  }
  return is_number;
}

static bool find(void *context, const char *name, size_t size, uint32_t *vertex) {
  const caller *from = context;
  const lowdist_proof_source *proof = from->proof;
  bool found = proof->find_vertex != NULL ? proof->find_vertex(proof->context, name, size, vertex)
                                          : find_number(name, size, vertex);
  return found && *vertex < from->graph->vertex_count;
}

static size_t read_on(void *context, char *bytes, size_t room) {
  const lowdist_proof_source *proof = ((const caller *)context)->proof;
  return proof->read(proof->context, bytes, room);
}

static bool may_work(void *context, uint64_t ticks) {
  return meter_spend(&((caller *)context)->meter, ticks);
}

static lowdist_host_kind kind_named(const char *word) {
  lowdist_problem problem = {0};
  for (const host_kind *kind = host_kind_of(&problem);
       kind->proof_host == NULL || strcmp(kind->proof_host, word) != 0;
       kind = host_kind_of(&problem)) {
    problem.host_kind++;
  }
  return problem.host_kind;
}

lowdist_status lowdist_check(const lowdist_graph *graph, const lowdist_proof_source *proof,
                             const lowdist_settings *limits, lowdist_verdict *verdict) {
  *verdict = (lowdist_verdict){0};
  lowdist_status status = proof->read != NULL ? graph_validate(graph) : LOWDIST_INVALID;
  if (status != LOWDIST_OK) {
    return status;
  }
  budget budget;
  budget_init(&budget, limits);
  caller from = {graph, proof, meter_on(&budget)};
  check_input input = {.vertex_count = graph->vertex_count,
                       .edge_count = graph->edge_count,
                       .memory_limit = budget_bytes_left(&budget),
                       .context = &from,
                       .edge = edge_at,
                       .find = find,
                       .read = read_on,
                       .may_work = may_work};
  check_verdict said;
  check_proof(&input, &said);
  verdict->holds = said.status == CHECK_PASSED;
  if (verdict->holds) {
    verdict->host_kind = kind_named(said.host);
    verdict->lower_bound = lowdist_ratio_of(said.num, said.den);
    return LOWDIST_OK;
  }
  verdict->line = said.line;
  _Static_assert(sizeof verdict->message == sizeof said.message, "the message is copied whole");
  memcpy(verdict->message, said.message, sizeof said.message);
  if (said.status == CHECK_REJECTED) {
    return LOWDIST_OK;
  }
  return said.status == CHECK_STOPPED ? LOWDIST_STOPPED : LOWDIST_NO_MEMORY;
}
