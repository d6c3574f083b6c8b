/* The solver for the line and the cycle. */
#ifndef CORE_LINE_LINE_H
#define CORE_LINE_LINE_H

#include "core/line/tuning.h"
#include "core/portfolio/board.h"

/* Publishes to the board until the budget stops. Unless it fails, there is an embedding. */
lowdist_status line_solve(board *b, solver_tuning tuning);

/* lowdist_pack, for a valid graph. */
lowdist_status line_pack(const lowdist_problem *problem, const uint32_t *order, meter *meter,
                         lowdist_embedding *embedding);

#endif
