/* libFuzzer's entry for the checker. The first line of an input is a graph, `n u v length ...`, and
 * the rest is a proof. A bound that is accepted is held against the oracle. */
#include "core/proof/check/check.h"
#include "tests/soundness/oracle.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define MOST_VERTICES 9
#define MOST_EDGES 64
#define MOST_TICKS 20000000
#define ORACLE_STEPS 2000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
  const uint8_t *at, *end;
  uint32_t n;
  lowdist_edge edges[MOST_EDGES];
  uint64_t ticks;
} input;

static bool line_goes_on(const input *in) { return in->at < in->end && *in->at != '\n'; }

static uint32_t read_number(input *in, uint32_t above) {
  uint64_t value = 0;
  for (; line_goes_on(in) && *in->at >= '0' && *in->at <= '9'; in->at++) {
    value = 10 * value + *in->at - '0';
  }
  in->at += line_goes_on(in);
  return (uint32_t)(value % above);
}

static check_edge edge(void *context, size_t index) {
  const lowdist_edge *e = &((const input *)context)->edges[index];
  return (check_edge){e->u, e->v, e->length};
}

static bool find(void *context, const char *name, size_t size, uint32_t *vertex) {
  *vertex = (uint32_t)(name[0] - '0');
  return size == 1 && *vertex < ((const input *)context)->n;
}

static size_t read_on(void *context, char *bytes, size_t room) {
  input *in = context;
  size_t size = in->end - in->at < 61 ? (size_t)(in->end - in->at) : 61;
  assert(size <= room);
  memcpy(bytes, in->at, size);
  in->at += size;
  return size;
}

static bool may_work(void *context, uint64_t ticks) {
  return (((input *)context)->ticks += ticks) < MOST_TICKS;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const hosts[] = {[LOWDIST_LINE] = "line",
                                      [LOWDIST_CYCLE] = "cycle",
                                      [LOWDIST_GRAPH] = "",
                                      [LOWDIST_TREE] = "tree",
                                      [LOWDIST_DENDROGRAM] = "dendrogram"};
  input in = {.at = data, .end = data + size};
  in.n = read_number(&in, MOST_VERTICES + 1);
  size_t count = 0;
  for (; in.n > 0 && line_goes_on(&in) && count < MOST_EDGES; count++) {
    in.edges[count].u = read_number(&in, in.n);
    in.edges[count].v = read_number(&in, in.n);
    in.edges[count].length = read_number(&in, LOWDIST_MAX_LENGTH + 1);
  }
  in.at += in.at < in.end;
  check_verdict said;
  check_proof(&(check_input){in.n, count, 16 << 20, &in, edge, find, read_on, may_work}, &said);
  if (said.status != CHECK_PASSED) {
    assert(strncmp(said.message, "line ", 5) == 0);
  } else if (said.num > said.den) {
    lowdist_problem problem = {.graph = {in.n, count, in.edges}};
    while (strcmp(hosts[problem.host_kind], said.host) != 0) {
      problem.host_kind++;
    }
    oracle_answer best =
        oracle_ask(&(oracle_question){&problem, .limit = NO_LIMIT, .steps = ORACLE_STEPS});
    assert(lowdist_ratio_compare((lowdist_ratio){said.num, said.den}, best.optimum) <= 0);
  }
  return 0;
}
