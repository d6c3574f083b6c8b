/* The checker, on a proof in memory whose names are numbers. */
#ifndef TESTS_PROOFS_H
#define TESTS_PROOFS_H

#include "core/lowdist.h"

/* `limits` may be NULL. A check that they end does not hold. */
lowdist_verdict proof_verdict(const lowdist_graph *graph, const char *text, size_t size,
                              const lowdist_settings *limits);

/* Aborts unless the result's proof, if it has one, shows what it says, and its state is true. */
void assert_proof_holds(const lowdist_problem *problem, const lowdist_result *result);

#endif
