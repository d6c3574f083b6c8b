#include "server/loop/executor.h"

#include "server/base/thread.h"

#include <malloc.h>
#include <stdlib.h>

typedef struct {
  lane *lane;
  store *store;
  pthread_t thread;
} runner;

struct lane {
  bool heavy, stopping;
  pthread_mutex_t lock;
  pthread_cond_t added;
  list chores;
  size_t runner_count;
  runner runners[];
};

static chore *next_chore(lane *lane) {
  pthread_mutex_lock(&lane->lock);
  while (list_empty(&lane->chores) && !lane->stopping) {
    pthread_cond_wait(&lane->added, &lane->lock);
  }
  list *link = list_pop(&lane->chores);
  pthread_mutex_unlock(&lane->lock);
  return link ? CONTAINER_OF(link, chore, link) : NULL;
}

static void *run_chores(void *argument) {
  const runner *self = argument;
  if (self->lane->heavy) {
    thread_yield_to_requests();
  }
  for (chore *next; (next = next_chore(self->lane)) != NULL;) {
    next->run(next, self->store);
    if (self->lane->heavy) {
      malloc_trim(0);
    }
  }
  return NULL;
}

lane *lane_start(const char *name, size_t thread_count, bool heavy,
                 const store_settings *settings) {
  lane *lane = calloc(1, sizeof *lane + thread_count * sizeof(runner));
  if (lane == NULL) {
    return NULL;
  }
  lane->heavy = heavy;
  pthread_mutex_init(&lane->lock, NULL);
  pthread_cond_init(&lane->added, NULL);
  list_init(&lane->chores);
  for (; lane->runner_count < thread_count; lane->runner_count++) {
    runner *next = &lane->runners[lane->runner_count];
    *next = (runner){.lane = lane, .store = store_new(settings)};
    if (next->store == NULL || !thread_start(&next->thread, name, run_chores, next)) {
      store_free(next->store);
      lane_stop(lane);
      return NULL;
    }
  }
  return lane;
}

void lane_add(lane *lane, chore *chore) {
  pthread_mutex_lock(&lane->lock);
  list_append(&lane->chores, &chore->link);
  pthread_mutex_unlock(&lane->lock);
  pthread_cond_signal(&lane->added);
}

void lane_stop(lane *lane) {
  if (lane == NULL) {
    return;
  }
  pthread_mutex_lock(&lane->lock);
  lane->stopping = true;
  pthread_mutex_unlock(&lane->lock);
  pthread_cond_broadcast(&lane->added);
  for (size_t i = 0; i < lane->runner_count; i++) {
    pthread_join(lane->runners[i].thread, NULL);
    store_free(lane->runners[i].store);
  }
  free(lane);
}
