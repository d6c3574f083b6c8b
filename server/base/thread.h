/* Threads and the cores that they may use. */
#ifndef SERVER_BASE_THREAD_H
#define SERVER_BASE_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* Starts a thread that `top -H` shows by name and that leaves the process's signals to the loop. */
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);

/* Puts the calling thread in Linux's SCHED_BATCH class. It keeps its share of the CPU, but on
 * waking it does not preempt a thread that is answering a request. */
void thread_yield_to_requests(void);

/* The cores of this process's affinity mask, or its container's quota if that is lower. */
unsigned thread_core_count(void);

#endif
