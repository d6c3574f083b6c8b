/* Ways to run the solver for the line and the cycle, and to hold its result against the oracle. */
#ifndef TESTS_LINE_CASES_H
#define TESTS_LINE_CASES_H

#include "core/line/tuning.h"
#include "tests/unit/support/host_cases.h"

lowdist_problem line_problem(const sketch *s, lowdist_host_kind host);
/* lowdist_solve with some engines or rules off. It must succeed. */
lowdist_result line_case_solve(const lowdist_problem *problem, solver_tuning tuning,
                               const lowdist_settings *settings);

/* Asserts that the embedding is as good as it says, that the bounds enclose `optimum`, and that
 * the obstruction alone forces the lower one. For graphs that the oracle can take. */
void assert_sound(const lowdist_problem *problem, const lowdist_result *result,
                  lowdist_ratio optimum);
void assert_ratio(lowdist_ratio actual, lowdist_ratio expected);

/* Each vertex is joined to the next `reach`, and with `closed` round the end as well. */
sketch sketch_band(uint32_t n, uint32_t reach, bool closed);

#endif
