#include "server/base/thread.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument) {
  sigset_t blocked, before;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGTERM);
  sigaddset(&blocked, SIGINT);
  sigaddset(&blocked, SIGHUP);
  /* A new thread inherits the mask, so there is no moment at which it could take a signal. */
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  bool started = pthread_create(thread, NULL, run, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (started) {
    pthread_setname_np(*thread, name);
  }
  return started;
}

void thread_yield_to_requests(void) {
  pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
}

/* cpu.max holds "QUOTA PERIOD" or "max PERIOD". 0 if there is no quota. */
static unsigned quota_cores(void) {
  char text[64] = "";
  FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
  if (file == NULL) {
    return 0;
  }
  bool read = fgets(text, sizeof text, file) != NULL;
  fclose(file);
  char *rest = text;
  long quota = read ? strtol(text, &rest, 10) : 0;
  long period = strtol(rest, NULL, 10);
  return quota > 0 && period > 0 ? (unsigned)((quota + period - 1) / period) : 0;
}

unsigned thread_core_count(void) {
  cpu_set_t allowed;
  bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  unsigned cores = known ? (unsigned)CPU_COUNT(&allowed) : 1;
  unsigned quota = quota_cores();
  return quota != 0 && quota < cores ? quota : cores;
}
