/* The commands that need no server. argv[0] is the command's name. Each handles --help itself and
 * returns the exit status: 0, 2 for bad input or usage, or 1 for any other failure. */
#ifndef SERVER_CLI_CLI_H
#define SERVER_CLI_CLI_H

int cli_solve(int argc, char **argv);
int cli_verify(int argc, char **argv);
int cli_check(int argc, char **argv); /* 3 for a proof that fails */
int cli_reduce(int argc, char **argv);

#endif
