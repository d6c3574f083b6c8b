#include "server/base/thread.h"

#include "server/base/cgroup.h"

#include <sched.h>
#include <signal.h>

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

unsigned thread_core_count(void) {
  cpu_set_t allowed;
  bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  unsigned cores = known ? (unsigned)CPU_COUNT(&allowed) : 1;
  int64_t quota = cgroup_read("").cores;
  return quota != 0 && quota < cores ? (unsigned)quota : cores;
}
