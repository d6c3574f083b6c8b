/* The program's entry point: picks the command, and hands over to the service or to cli/. */
#include "api/base/spelling.h"
#include "core/lowdist.h"
#include "server/cli/cli.h"
#include "server/cli/health.h"
#include "server/service.h"

#include <stdlib.h>

static const char usage[] =
    "usage: lowdist COMMAND [flags]\n"
    "\n"
    "Lays a graph or a distance matrix on a line, a cycle or another graph, with the least\n"
    "distortion of its distances.\n"
    "\n"
    "  serve    run the HTTP service on " DEFAULT_LISTEN "\n"
    "  worker   solve the jobs of a service, on another machine or in another process\n"
    "  solve    solve one file, with no server\n"
    "  verify   measure an embedding or an order\n"
    "  check    check a proof of a lower bound\n"
    "  reduce   turn 3-colouring a graph into embedding one\n"
    "  health   exit with 0 if a service answers on --listen\n"
    "  version  print the version\n"
    "\n"
    "`lowdist COMMAND --help` lists a command's flags.\n";

static int complain(const problem *error, int status) {
  fprintf(stderr, "lowdist: %s\n", error->detail);
  return status;
}

/* `argv` is main's, with the program's name, because a restart after a crash passes it to
 * execve. */
static int run_role(role role, int argc, char **argv) {
  config config;
  problem error;
  if (!config_read(&config, role, argc - 1, argv + 1, &error)) {
    return complain(&error, EXIT_USAGE);
  }
  if (config.wants_help) {
    config_print_help(role, stdout);
    return EXIT_SUCCESS;
  }
  if (role == ROLE_HEALTH) {
    return health_check(config.listen, &error) ? EXIT_SUCCESS : complain(&error, EXIT_FAILURE);
  }
  return service_run(&config, argv);
}

static int run_command(int argc, char **argv) {
  static const char *const names[] = {"serve", "worker", "health", "solve",   "verify",
                                      "check", "reduce", "help",   "version", NULL};
  span name = span_of(argv[1]);
  if (span_is(name, "serve")) {
    return run_role(ROLE_SERVE, argc, argv);
  }
  if (span_is(name, "worker")) {
    return run_role(ROLE_WORKER, argc, argv);
  }
  if (span_is(name, "health")) {
    return run_role(ROLE_HEALTH, argc, argv);
  }
  if (span_is(name, "solve")) {
    return cli_solve(argc - 1, argv + 1);
  }
  if (span_is(name, "verify")) {
    return cli_verify(argc - 1, argv + 1);
  }
  if (span_is(name, "check")) {
    return cli_check(argc - 1, argv + 1);
  }
  if (span_is(name, "reduce")) {
    return cli_reduce(argc - 1, argv + 1);
  }
  if (span_is(name, "version") || span_is(name, "--version") || span_is(name, "-V")) {
    puts("lowdist " LOWDIST_VERSION);
    return EXIT_SUCCESS;
  }
  if (span_is(name, "help") || span_is(name, "--help") || span_is(name, "-h")) {
    fputs(usage, stdout);
    return EXIT_SUCCESS;
  }
  const char *meant = nearest_word(name, names);
  if (meant) {
    fprintf(stderr, "lowdist: there is no command %s; did you mean %s?\n", QUOTE(name), meant);
  } else {
    fprintf(stderr, "lowdist: there is no command %s; use %s\n", QUOTE(name),
            word_list_of("", names).text);
  }
  return EXIT_USAGE;
}

int main(int argc, char **argv) {
  if (argc < 2) {
    fputs(usage, stderr);
    return EXIT_USAGE;
  }
  if (argc == 3 && strcmp(argv[1], "help") == 0) {
    return run_command(3, (char *[]){argv[0], argv[2], "--help", NULL});
  }
  return run_command(argc, argv);
}
