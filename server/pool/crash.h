/* Surviving a crash. When a thread faults while it works on a job or a request, the process
 * replaces itself with a fresh copy, which keeps the listening socket and is told who was at fault.
 * Nothing is written from the damaged memory. A signal from outside kills as usual, and blames
 * nobody. */
#ifndef SERVER_POOL_CRASH_H
#define SERVER_POOL_CRASH_H

#include "server/store/store.h"

enum { SUSPECT_SIZE = 72 };

typedef struct {
  int signal;            /* 0 if this process follows no crash */
  int listening_socket;  /* or -1 */
  char id[SUSPECT_SIZE]; /* of the job or the request */
  int64_t attempt;       /* 0 for a request */
} crash_report;

/* Reads what a crashed predecessor has left. It changes the environment and the signal mask, so
 * call it before any thread starts. */
crash_report crash_inherit(void);
/* Installs the handlers for faults. `argv` is main's. */
void crash_guard(char **argv, int listening_socket);

/* From now on a fault on this thread is blamed on this attempt of the job `id`, or, if `attempt` is
 * 0, on the request `id`. The id must last until crash_suspect_nobody or the thread's end. */
void crash_suspect(const char *id, int64_t attempt);
void crash_suspect_nobody(void);

#endif
