/* `lowdist health`, for a container that has no curl. */
#ifndef SERVER_CLI_HEALTH_H
#define SERVER_CLI_HEALTH_H

#include "api/base/problem.h"

/* Asks the server that listens on HOST:PORT for /healthz. */
bool health_check(const char *listen, problem *error);

#endif
