#include "tests/unit/support/proofs.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* Odd, so that words straddle the pieces. */
#define PIECE 4093

typedef struct {
  const char *text;
  size_t left;
} unread;

static size_t read_piece(void *context, char *bytes, size_t room) {
  unread *rest = context;
  size_t size = rest->left < PIECE ? rest->left : PIECE;
  assert(size <= room);
  memcpy(bytes, rest->text, size);
  rest->text += size;
  rest->left -= size;
  return size;
}

lowdist_verdict proof_verdict(const lowdist_graph *graph, const char *text, size_t size,
                              const lowdist_settings *limits) {
  unread rest = {text, size};
  lowdist_proof_source source = {.context = &rest, .read = read_piece};
  lowdist_verdict verdict;
  lowdist_status status = lowdist_check(graph, &source, limits, &verdict);
  assert(status == LOWDIST_OK || (limits != NULL && !verdict.holds));
  assert(verdict.holds || strncmp(verdict.message, "line ", 5) == 0);
  return verdict;
}

void assert_proof_holds(const lowdist_problem *problem, const lowdist_result *result) {
  const lowdist_proof *proof = &result->proof;
  if (proof->text == NULL) {
    assert(proof->state != LOWDIST_PROOF_COMPLETE && proof->size == 0);
    return;
  }
  lowdist_verdict verdict = proof_verdict(&problem->graph, proof->text, proof->size, NULL);
  if (!verdict.holds) {
    fprintf(stderr, "%.*s\n%s\n", proof->size < 2000 ? (int)proof->size : 2000, proof->text,
            verdict.message);
  }
  assert(verdict.holds && verdict.host_kind == problem->host_kind);
  assert(lowdist_ratio_compare(verdict.lower_bound, proof->lower_bound) == 0);
  int shortfall = lowdist_ratio_compare(result->lower_bound, proof->lower_bound);
  assert(shortfall >= 0 && (shortfall == 0) == (proof->state == LOWDIST_PROOF_COMPLETE));
}
