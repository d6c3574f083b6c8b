/* What one solve may spend: time, counted work and bytes. Shared by all of its threads. */
#ifndef CORE_BASE_BUDGET_H
#define CORE_BASE_BUDGET_H

#include "core/lowdist.h"

#include <pthread.h>
#include <stdatomic.h>

/* Work is counted in ticks of a few nanoseconds: one pass of a simple inner loop. */
#define TICKS_PER_STEP 256
#define TICKS_PER_POLL 65536

/* The finishing steps that follow the search, in their order. */
typedef enum { SEQUEL_POLISH, SEQUEL_PROOF, SEQUEL_OBSTRUCTION, SEQUEL_COUNT } sequel_step;

typedef struct {
  lowdist_settings settings;
  double started;
  _Atomic double reserve;    /* seconds of the time limit that are kept for measuring the answer */
  double kept[SEQUEL_COUNT]; /* the shares of the limits that are kept for those steps */
  _Atomic int stop;          /* the first lowdist_stop reported */
  _Atomic uint64_t ticks;
  _Atomic size_t bytes;
  pthread_t owner;
  void (*on_poll)(void *context); /* runs on the owner's thread only */
  void *poll_context;
} budget;

/* One thread's handle on the budget. It gathers ticks, so that spending is a plain addition. */
typedef struct {
  budget *budget;
  uint64_t ticks;    /* spent through this meter so far */
  uint64_t reported; /* of those, added to the budget */
  uint64_t pause_at; /* the end of the current slice of work */
  uint64_t poll_at;
} meter;

double clock_seconds(void);

/* NULL settings mean no limits. */
void budget_init(budget *budget, const lowdist_settings *settings);
/* Keeps enough of the limits for a step of about `ticks`, up to its share. Before threads start. */
void budget_keep(budget *budget, sequel_step step, uint64_t ticks);
/* Keeps a share of the limits for a step whose work is not known, whatever `polish` says. */
static inline void budget_keep_share(budget *budget, sequel_step step, double share) {
  budget->kept[step] = share;
}
/* For a finishing step of a solve whose budget has stopped: what is left of the limits for it. */
void budget_begin_sequel(budget *sequel, const budget *spent, sequel_step step);
/* Counts the sequel's work as the solve's. */
void budget_end_sequel(meter *sequel, budget *spent);
double budget_elapsed(const budget *budget);
/* The time limit less the reserve, which may take up to half of it, and less what is kept. */
double budget_seconds(const budget *budget);
/* Ends the solve. Only the first reason is kept. */
void budget_stop(budget *budget, lowdist_stop reason);
/* How many threads may run now. With a work limit always 1, so that the result repeats. */
unsigned budget_cores(const budget *budget);
/* How much of the work limit, or without one of the time limit, is gone; 0 with neither. */
double budget_used(const budget *budget);
/* About how much work the limits still allow; infinite without any. */
double budget_ticks_left(const budget *budget);
size_t budget_bytes_left(const budget *budget);

static inline bool budget_stopped(const budget *budget) {
  return atomic_load_explicit(&budget->stop, memory_order_relaxed) != LOWDIST_RUNNING;
}

/* A meter with no end of slice. */
meter meter_on(budget *budget);
/* Reports the ticks and looks at the limits. False if the solve or the slice has ended. */
bool meter_poll(meter *meter);
/* Ends the slice `ticks` from now, but no later than it would have ended. Returns the old end. */
uint64_t meter_begin_slice(meter *meter, uint64_t ticks);
void meter_end_slice(meter *meter, uint64_t old_end);

/* Counts work. False means stop, and stays false until the slice is ended. */
static inline bool meter_spend(meter *meter, uint64_t ticks) {
  meter->ticks += ticks;
  return meter->ticks < meter->poll_at || meter_poll(meter);
}

#endif
