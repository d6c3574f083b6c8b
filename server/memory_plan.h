/* The limits on memory that the operator has not set. Each has a usual value, and in a container
 * they shrink until all together fit, as the kernel would otherwise kill the process. */
#ifndef SERVER_MEMORY_PLAN_H
#define SERVER_MEMORY_PLAN_H

#include "server/config.h"

/* Fills in each limit that is 0, by config->container_memory. `workers` may be lowered unless it
 * was given. */
void memory_plan_service(config *config, bool workers_given);
/* The same for a command that reads one file. */
void memory_plan_command(config *config);

/* What a service takes with every limit reached at once, with a reserve for what has no limit. */
double memory_plan_total(const config *config);

#endif
