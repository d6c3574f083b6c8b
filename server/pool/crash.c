#include "server/pool/crash.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The environment variable that tells the fresh copy about the crash. It holds the process id, the
 * signal, the listening socket plus one (0 if there is none), the attempt and the id. execve keeps
 * the process id, so a value that was inherited from another process is ignored. */
#define HANDOVER "LOWDIST_AFTER_CRASH"

enum { SIGNAL_STACK_BYTES = 48 << 10, MAX_VARIABLES = 4096 };

/* A signal handler has no other way to its data. All of it is ready before a fault. */
static struct {
  char program[PATH_MAX];
  char **argv;
  char *environment[MAX_VARIABLES + 2];
  char handover[sizeof HANDOVER + 100 + SUSPECT_SIZE];
  int listening_socket;
  atomic_flag begun;
} restart = {.begun = ATOMIC_FLAG_INIT};

static _Thread_local struct {
  const char *volatile id;
  volatile int64_t attempt;
  bool has_stack;
  char stack[SIGNAL_STACK_BYTES]; /* for when the thread's own has overflowed */
} suspect;

/* snprintf is not safe in a signal handler. */
static char *put_number(char *at, int64_t number) {
  char digits[20];
  size_t count = 0;
  do {
    digits[count++] = (char)('0' + number % 10);
    number /= 10;
  } while (number > 0);
  while (count > 0) {
    *at++ = digits[--count];
  }
  *at++ = ' ';
  return at;
}

static void start_again(int number) {
  while (atomic_flag_test_and_set(&restart.begun)) {
    pause(); /* another thread has crashed too, and its execve ends this one */
  }
  char *at = stpcpy(restart.handover, HANDOVER "=");
  at = put_number(at, getpid());
  at = put_number(at, number);
  at = put_number(at, restart.listening_socket + 1);
  at = put_number(at, suspect.attempt);
  stpncpy(at, suspect.id, SUSPECT_SIZE - 1);
  fcntl(restart.listening_socket, F_SETFD, 0); /* keep it open across execve */
  execve(restart.program, restart.argv, restart.environment);
}

static void on_fault(int number, siginfo_t *cause, void *context) {
  (void)context;
  /* Only a fault of this process counts, and not a signal that someone sent. A positive code means
   * that the kernel raised it, and abort() uses tgkill on its own process. */
  bool own = cause->si_code > 0 || (cause->si_code == SI_TKILL && cause->si_pid == getpid());
  if (own && suspect.id != NULL) {
    start_again(number);
  }
  signal(number, SIG_DFL);
  raise(number);
}

void crash_guard(char **argv, int listening_socket) {
  if (readlink("/proc/self/exe", restart.program, sizeof restart.program - 1) < 0) {
    snprintf(restart.program, sizeof restart.program, "%s", argv[0]);
  }
  restart.argv = argv;
  restart.listening_socket = listening_socket;
  restart.environment[0] = restart.handover;
  for (size_t i = 0; i < MAX_VARIABLES && environ[i] != NULL; i++) {
    restart.environment[i + 1] = environ[i];
  }
  static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
    sigaction(faults[i], &action, NULL);
  }
}

crash_report crash_inherit(void) {
  crash_report report = {.listening_socket = -1};
  char *text = getenv(HANDOVER);
  if (text != NULL && strtol(text, &text, 10) == getpid()) {
    report.signal = (int)strtol(text, &text, 10);
    report.listening_socket = (int)strtol(text, &text, 10) - 1;
    report.attempt = strtoll(text, &text, 10);
    snprintf(report.id, sizeof report.id, "%s", text + strspn(text, " "));
    fcntl(report.listening_socket, F_SETFD, FD_CLOEXEC);
  }
  unsetenv(HANDOVER);
  /* execve kept the signal mask of the crashed thread, which blocks the fault, SIGTERM and more. */
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  return report;
}

void crash_suspect(const char *id, int64_t attempt) {
  if (!suspect.has_stack) {
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE)) {
      sigaltstack(&(stack_t){.ss_sp = suspect.stack, .ss_size = sizeof suspect.stack}, NULL);
    }
    suspect.has_stack = true;
  }
  suspect.attempt = attempt;
  suspect.id = id;
}

void crash_suspect_nobody(void) { suspect.id = NULL; }
