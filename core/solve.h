/* The tests' way into the solvers. */
#ifndef CORE_SOLVE_H
#define CORE_SOLVE_H

#include "core/portfolio/tuning.h"

/* lowdist_solve under the given switches. LOWDIST_INVALID if the witness is no embedding. */
lowdist_status solve_tuned(const lowdist_problem *problem, const lowdist_settings *settings,
                           solver_tuning tuning, lowdist_result *result);

#endif
