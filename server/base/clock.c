#include "server/base/clock.h"

#include <time.h>

static int64_t microseconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static struct timespec timespec_of(int64_t ms) {
  return (struct timespec){.tv_sec = ms / 1000, .tv_nsec = ms % 1000 * 1000000};
}

int64_t clock_steady_us(void) { return microseconds(CLOCK_MONOTONIC); }

int64_t clock_steady_ms(void) { return clock_steady_us() / 1000; }

int64_t clock_thread_us(void) { return microseconds(CLOCK_THREAD_CPUTIME_ID); }

int64_t clock_wall_ms(void) { return microseconds(CLOCK_REALTIME) / 1000; }

void clock_sleep_ms(int64_t ms) {
  struct timespec span = timespec_of(ms);
  nanosleep(&span, NULL);
}

bool clock_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, int64_t deadline) {
  struct timespec until = timespec_of(deadline);
  return pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &until) == 0;
}
