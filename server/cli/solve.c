/* `lowdist solve`: encodes, solves and renders a task as the service does, but with no store. */
#include "api/job/stored_result.h"
#include "api/output/proof.h"
#include "api/output/reason.h"
#include "api/render.h"
#include "api/solve_task.h"
#include "server/base/thread.h"
#include "server/cli/cli.h"
#include "server/cli/command.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OWN_OUTPUT, OWN_VIEW, OWN_PROOF };

static atomic_bool interrupted;

static void note_interrupt(int signal_number) {
  (void)signal_number;
  interrupted = true;
}

static bool was_interrupted(void *context) {
  (void)context;
  return interrupted;
}

static unsigned all_cores(void *context) { return *(const unsigned *)context; }

static void print_progress(void *context, packed_result *better) {
  (void)context;
  lowdist_result bounds;
  problem unused;
  if (digest_decode(buffer_span(&better->digest), &bounds, &unused) &&
      bounds.lower_bound.den != 0) {
    fprintf(stderr, "%8.2f s  distortion %s, lower bound %s\n", bounds.seconds,
            bounds.distortion.den != 0 ? figure_of(bounds.distortion).text : "unknown",
            figure_of(bounds.lower_bound).text);
  }
}

/* ".json, .csv, .svg or .nwk". */
static word_list extensions(void) {
  word_list list = {""};
  for (int i = 0; i < RESULT_FORM_COUNT; i++) {
    word_list_add(&list, ".", result_forms[i]->extensions[0], i + 1 == RESULT_FORM_COUNT);
  }
  return list;
}

static bool choose_form(const char *path, const result_form **form, problem *error) {
  const char *dot = strrchr(path, '.');
  for (int i = 0; dot && i < RESULT_FORM_COUNT; i++) {
    for (const char *const *extension = result_forms[i]->extensions; *extension; extension++) {
      if (strcasecmp(dot + 1, *extension) == 0) {
        *form = result_forms[i];
        return true;
      }
    }
  }
  return problem_set(error, PROBLEM_INVALID_OPTION, "--output must end in %s, but is %s.",
                     extensions().text, QUOTE_STRING(path));
}

/* Asked before solving, so that a mistyped folder does not cost a long search. */
static bool check_writable(const char *path, problem *error) {
  struct stat existing;
  if (stat(path, &existing) == 0 && S_ISDIR(existing.st_mode)) {
    return command_cannot_write(path, EISDIR, error);
  }
  char *copy = strdup(path);
  bool writable =
      copy && (access(path, W_OK) == 0 || (errno == ENOENT && access(dirname(copy), W_OK) == 0));
  int cause = errno;
  free(copy);
  return writable || command_cannot_write(path, cause, error);
}

static bool solve_until_interrupted(span task, packed_result *final, problem *error) {
  /* The handler is not reset after the first interrupt, because `timeout` and shells may deliver
   * one twice, and the second would kill the process before it prints. */
  struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  unsigned cores = thread_core_count();
  solve_settings settings = {.memory_limit = command_memory(),
                             .context = &cores,
                             .cancelled = was_interrupted,
                             .cores = all_cores,
                             .progress = print_progress};
  return solve_task(task, (span){0}, &settings, final, error);
}

/* Without a proof the file is left as it is, and a warning says why. */
static bool write_proof(const char *path, const packed_result *final, problem *error) {
  lowdist_result bounds;
  warning said;
  if (digest_decode(buffer_span(&final->digest), &bounds, error) && proof_warning(&bounds, &said)) {
    command_print_warning(&said);
  }
  return final->proof.size == 0 || command_write(path, &final->proof, error);
}

/* On the service `proof` is a switch, so a word for one is more likely a slip than a file's name.
 */
static bool check_proof_path(const char *path, problem *error) {
  if (strcmp(path, "true") == 0 || strcmp(path, "false") == 0 || path[0] == '-') {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "--proof takes the path of a file to write, such as best.proof, not %s.",
                       QUOTE_STRING(path));
  }
  return check_writable(path, error);
}

static bool run_solve(job_input *input, const request_limits *limits, const char *const *own_values,
                      problem *error) {
  (void)limits;
  const char *path = own_values[OWN_OUTPUT], *view = own_values[OWN_VIEW];
  const char *proof_path = own_values[OWN_PROOF];
  input->task.goal.proof = proof_path != NULL;
  const result_form *form = view ? NULL : result_forms[0];
  if ((path && !choose_form(path, &form, error)) ||
      (view && !form_take_view(&form, span_of(view), error)) ||
      !form_suits_task(form, &input->task, error) || (path && !check_writable(path, error)) ||
      (proof_path && !check_proof_path(proof_path, error))) {
    return false;
  }
  command_print_warnings(input);
  buffer task = {0}, out = {0};
  packed_result final = {0};
  task_encode(&input->task, &task);
  task_free(&input->task);
  bool ok = task.failed ? problem_no_memory(error)
                        : solve_until_interrupted(buffer_span(&task), &final, error);
  job_view job = {
      .status = JOB_SUCCEEDED, .task = buffer_span(&task), .result = buffer_span(&final.result)};
  ok = ok && render_result(&job, form, &out, error);
  ok = ok && command_write(path, &out, error);
  ok = ok && (!proof_path || write_proof(proof_path, &final, error));
  packed_result_free(&final);
  buffer_free(&task);
  buffer_free(&out);
  return ok;
}

int cli_solve(int argc, char **argv) {
  char output_help[sizeof(word_list) + sizeof "write a  file instead"];
  snprintf(output_help, sizeof output_help, "write a %s file instead", extensions().text);
  const command_info command = {
      .use = FOR_SOLVE,
      .usage =
          "Usage: lowdist solve FILE [options]\n\n"
          "Embeds the graph or distance matrix in FILE (- is standard input) with the least\n"
          "distortion, and prints the result as JSON. Ctrl-C prints the best so far.\n"
          "For the tree that fits a matrix best: lowdist solve FILE --host tree --output best.nwk",
      .own_flags =
          {[OWN_OUTPUT] = {"output", "PATH", output_help},
           [OWN_VIEW] = {"view", "VIEW",
                         "draw an SVG: the layout, or a heatmap of the distances in its order"},
           [OWN_PROOF] = {"proof", "PATH",
                          "also write a proof of the lower bound, for `lowdist check`"}},
      .run = run_solve};
  return command_main(&command, argc, argv);
}
