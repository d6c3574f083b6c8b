/* The API's words for how a solve stands. */
#ifndef API_OUTPUT_OUTCOME_H
#define API_OUTPUT_OUTCOME_H

#include "core/lowdist.h"

/* "optimal", "time_limit" and so on, in static storage. NULL for LOWDIST_RUNNING. */
const char *outcome_name(lowdist_outcome outcome);
const char *stop_name(lowdist_stop stop);

#endif
