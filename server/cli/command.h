/* What the commands share: flags from the table of options, files, and reporting. */
#ifndef SERVER_CLI_COMMAND_H
#define SERVER_CLI_COMMAND_H

#include "api/request/input.h"

#define EXIT_BAD_INPUT 2
#define MOST_OWN_FLAGS 3

/* A flag that is no option of a job, or stands in for the one of its name; and its line in --help.
 */
typedef struct {
  const char *name, *placeholder, *help;
} own_flag;

typedef struct {
  option_use use;
  const char *usage; /* the start of --help */
  own_flag own_flags[MOST_OWN_FLAGS];
  /* What the usage calls a path after FILE, or NULL. It comes instead of own flags' values. */
  const char *second_file;
  /* `own_values` go with those flags, and are NULL for one that was not given. */
  bool (*run)(job_input *input, const request_limits *limits, const char *const *own_values,
              problem *error);
} command_info;

/* Reads the flags and the files that they name, runs the command, and returns the exit status. */
int command_main(const command_info *command, int argc, char **argv);

/* The bytes that solving or checking may take. */
size_t command_memory(void);

void command_print_warning(const warning *item);
void command_print_warnings(const job_input *input);
bool command_cannot_read(const char *path, int cause, problem *error);
/* Returns false. No request to the service can fail so, and the error has no code. */
bool command_cannot_write(const char *path, int cause, problem *error);
/* Writes to a file, or to standard output if `path` is NULL. */
bool command_write(const char *path, const buffer *content, problem *error);

#endif
