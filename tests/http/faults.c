/* Linked into a copy of the program with --wrap. A job's seed, or a request's body, picks a fault.
 * $FAULTY_ROOT is a folder that stands for the machine's /proc and /sys. */
#include "api/request.h"
#include "core/lowdist.h"
#include "server/base/cgroup.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { SEGFAULT = 9001, ABORT, OVERFLOW_STACK, SEGFAULT_ON_HELPER, LOG_CORES = 9100 };

typedef lowdist_status solver(const lowdist_problem *, const lowdist_settings *, lowdist_result *);
typedef bool submitter(const job_request *, const request_limits *, submission *, problem *);

solver real_solve __asm__("__real_lowdist_solve");
solver faulty_solve __asm__("__wrap_lowdist_solve");
submitter real_submit __asm__("__real_request_submit");
submitter faulty_submit __asm__("__wrap_request_submit");
cgroup_limits real_cgroup_read(const char *root) __asm__("__real_cgroup_read");
cgroup_limits faulty_cgroup_read(const char *root) __asm__("__wrap_cgroup_read");

cgroup_limits faulty_cgroup_read(const char *root) {
  const char *other = getenv("FAULTY_ROOT");
  return real_cgroup_read(other ? other : root);
}

static void segfault(void) {
  *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1;
}

static size_t descend(size_t depth) { /* NOLINT(misc-no-recursion): that is the fault */
  volatile size_t frame[64] = {depth};
  return depth == SIZE_MAX ? 0 : descend(depth + 1) + frame[0];
}

static void *help_and_segfault(void *argument) {
  const lowdist_settings *settings = argument;
  settings->cancelled(settings->context);
  segfault();
  return NULL;
}

static void log_cores_until_cancelled(const lowdist_settings *settings) {
  for (unsigned before = 0; !settings->cancelled(settings->context); usleep(1000)) {
    unsigned cores = settings->cores(settings->context);
    if (cores != before) {
      dprintf(STDERR_FILENO, "{\"event\":\"cores\",\"seed\":%" PRIu64 ",\"cores\":%u}\n",
              settings->seed, cores);
    }
    before = cores;
  }
}

lowdist_status faulty_solve(const lowdist_problem *problem, const lowdist_settings *settings,
                            lowdist_result *result) {
  pthread_t helper;
  if (settings->seed == SEGFAULT) {
    segfault();
  } else if (settings->seed == ABORT) {
    abort();
  } else if (settings->seed == OVERFLOW_STACK) {
    result->work = descend(0);
  } else if (settings->seed == SEGFAULT_ON_HELPER) {
    pthread_create(&helper, NULL, help_and_segfault, (void *)settings);
    pthread_join(helper, NULL);
  } else if (settings->seed >= LOG_CORES) {
    log_cores_until_cancelled(settings);
  }
  return real_solve(problem, settings, result);
}

bool faulty_submit(const job_request *request, const request_limits *limits, submission *accepted,
                   problem *error) {
  if (span_is(request->body, "segfault")) {
    segfault();
  }
  return real_submit(request, limits, accepted, error);
}
