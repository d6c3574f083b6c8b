/* `lowdist check`: holds a proof against a graph, which it reads as `solve` does. */
#include "api/output/json_writer.h"
#include "server/cli/cli.h"
#include "server/cli/command.h"

#include <errno.h>
#include <stdio.h>

#define EXIT_FALSE_PROOF 3
#define DEFAULT_CHECK_SECONDS 600

static bool is_rejected;

typedef struct {
  FILE *file;
  int cause; /* of a failure to read */
  const name_list *names;
  name_index index;
} proof_file;

static size_t read_on(void *context, char *bytes, size_t room) {
  proof_file *proof = context;
  size_t size = fread(bytes, 1, room, proof->file);
  proof->cause = proof->cause == 0 && ferror(proof->file) ? errno : proof->cause;
  return size;
}

static bool find_vertex(void *context, const char *name, size_t size, uint32_t *vertex) {
  const proof_file *proof = context;
  *vertex = name_index_find(&proof->index, proof->names, (span){name, size});
  return *vertex != NO_NAME;
}

static bool print_verdict(const lowdist_verdict *verdict, problem *error) {
  char bound[LOWDIST_RATIO_TEXT_SIZE];
  buffer out = {0};
  lowdist_ratio_text(verdict->lower_bound, bound);
  buffer_add_char(&out, '{');
  put_string_member(&out, "host", host_descriptor_of(verdict->host_kind)->word);
  put_string_member(&out, "lower_bound_exact", bound);
  buffer_add_string(&out, "}\n");
  bool ok = command_write(NULL, &out, error);
  buffer_free(&out);
  return ok;
}

static bool check_file(const job_task *task, proof_file *proof, const char *path, problem *error) {
  lowdist_graph graph = named_graph_view(&task->graph);
  lowdist_proof_source source = {proof, read_on, find_vertex};
  double seconds = task->goal.time_limit > 0 ? task->goal.time_limit : DEFAULT_CHECK_SECONDS;
  lowdist_settings limits = {.time_limit = seconds, .memory_limit = command_memory()};
  lowdist_verdict verdict;
  lowdist_status status = lowdist_check(&graph, &source, &limits, &verdict);
  if (proof->cause != 0) {
    return command_cannot_read(path, proof->cause, error);
  }
  if (verdict.holds) {
    return print_verdict(&verdict, error);
  }
  is_rejected = status == LOWDIST_OK;
  return problem_set(error, PROBLEM_NONE, "%s %s.",
                     is_rejected ? "The proof fails at" : "The check stopped at", verdict.message);
}

static bool run_check(job_input *input, const request_limits *limits, const char *const *own_values,
                      problem *error) {
  (void)limits;
  const char *path = own_values[0];
  bool piped = strcmp(path, "-") == 0;
  proof_file proof = {piped ? stdin : fopen(path, "rb"), .names = &input->task.graph.names};
  if (proof.file == NULL) {
    return command_cannot_read(path, errno, error);
  }
  command_print_warnings(input);
  name_index_expect_numbers(&proof.index, (size_t)proof.names->count + 1);
  bool ok = name_index_update(&proof.index, proof.names)
                ? check_file(&input->task, &proof, path, error)
                : problem_no_memory(error);
  name_index_free(&proof.index);
  if (!piped) {
    fclose(proof.file);
  }
  return ok;
}

int cli_check(int argc, char **argv) {
  static const command_info command = {
      .use = FOR_CHECK,
      .usage = "Usage: lowdist check FILE PROOF [options]\n\n"
               "Checks a proof from `lowdist solve --proof` or the service against the graph in\n"
               "FILE. Read that with the same options as for solving. Prints the kind of host and\n"
               "the bound that no embedding beats, or names the step that fails and exits with 3.\n"
               "It gives up after 600 seconds unless --time-limit says otherwise.",
      .second_file = "PROOF",
      .run = run_check};
  int status = command_main(&command, argc, argv);
  return is_rejected ? EXIT_FALSE_PROOF : status;
}
