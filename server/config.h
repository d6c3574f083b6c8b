/* The settings of `serve` and `worker`, and the limits of the commands that read a file: one table
 * gives the flags, the LOWDIST_* variables, the defaults and the help. */
#ifndef SERVER_CONFIG_H
#define SERVER_CONFIG_H

#include "api/request.h"
#include "server/callbacks/destinations.h"

#include <stdint.h>
#include <stdio.h>

typedef enum {
  ROLE_SERVE = 1,
  ROLE_WORKER = 2,
  ROLE_HEALTH = 4,
  ROLE_COMMAND = 8, /* solve, verify, check and reduce */
} role;

enum { MAX_SITES = 64, MOST_COMMAND_FLAGS = 8, EXIT_USAGE = 2 };

typedef struct {
  size_t count;
  span items[MAX_SITES];
} site_list;

/* Texts point into the arguments or the environment, and are NULL if unset. */
typedef struct config {
  role role;
  bool wants_help;
  const char *listen, *store, *api_keys_file, *callback_secret_file;
  destination_list callback_destinations;
  site_list cors_origins, allowed_hosts;
  int64_t workers, log_level;
  int64_t max_body, max_text, upload_memory, reply_memory, read_memory, job_memory, max_proof;
  int64_t container_memory; /* no flag: the control groups' limit, or 0 */
  int64_t max_vertices, max_edges, max_queued, max_connections, min_rate;
  int64_t max_queued_per_key, max_attempts; /* 0 if unset */
  int64_t max_time_ms, client_timeout_ms, retention_ms, lease_ms;
} config;

#define DEFAULT_LISTEN "127.0.0.1:8080"

/* argv[0] is the command's name. A flag overrules its variable. */
bool config_read(config *config, role role, int argc, char **argv, problem *error);
void config_print_help(role role, FILE *out);
request_limits config_request_limits(const config *config);

/* The commands parse their own arguments. These are their flags from the table, and then NULL. */
const char *config_command_flag(size_t index);
/* `values` go with those flags, and are NULL where a flag was not given. */
bool config_read_command(const char *const *values, read_limits *limits, problem *error);
/* Prints a role's flags, with their help from that column on. */
void config_print_flags(role role, int column, FILE *out);

#endif
