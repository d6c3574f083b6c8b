#include "server/loop/executor.h"

#include "server/base/thread.h"

#include <malloc.h>
#include <stdlib.h>

enum { MOST_LOOKUPS = 16 };

typedef struct {
  executor *executor;
  store *store;
  pthread_t thread;
} executor_thread;

struct executor {
  bool heavy, stopping;
  pthread_mutex_t lock;
  pthread_cond_t added;
  list work_items;
  size_t thread_count;
  executor_thread threads[];
};

static work_item *item_of(list *link) { return CONTAINER_OF(link, work_item, link); }

/* Takes the next item, or a row of up to `most` that have lookups. None means the end. */
static size_t take_work_items(executor *executor, work_item **items, size_t most) {
  list *queue = &executor->work_items;
  size_t count = 0;
  pthread_mutex_lock(&executor->lock);
  while (list_empty(queue) && !executor->stopping) {
    pthread_cond_wait(&executor->added, &executor->lock);
  }
  while (count < most && !list_empty(queue) &&
         (count == 0 || (items[0]->lookup && item_of(queue->next)->lookup))) {
    items[count++] = item_of(list_pop(queue));
  }
  pthread_mutex_unlock(&executor->lock);
  return count;
}

static void look_up(store *store, work_item *const *items, size_t count) {
  job_lookup *lookups[MOST_LOOKUPS];
  for (size_t i = 0; i < count; i++) {
    lookups[i] = items[i]->lookup;
  }
  store_look_up(store, lookups, count);
}

static void *run_work_items(void *argument) {
  const executor_thread *self = argument;
  if (self->executor->heavy) {
    thread_yield_to_requests();
  }
  work_item *items[MOST_LOOKUPS];
  size_t most = store_is_remote(self->store) ? MOST_LOOKUPS : 1;
  for (size_t count; (count = take_work_items(self->executor, items, most)) > 0;) {
    if (items[0]->lookup != NULL) {
      look_up(self->store, items, count);
    }
    for (size_t i = 0; i < count; i++) {
      items[i]->run(items[i], self->store);
    }
    if (self->executor->heavy) {
      malloc_trim(0);
    }
  }
  return NULL;
}

executor *executor_start(const char *name, size_t wanted_threads, bool heavy,
                         const store_settings *settings) {
  executor *executor = calloc(1, sizeof *executor + wanted_threads * sizeof(executor_thread));
  if (executor == NULL) {
    return NULL;
  }
  executor->heavy = heavy;
  pthread_mutex_init(&executor->lock, NULL);
  pthread_cond_init(&executor->added, NULL);
  list_init(&executor->work_items);
  for (; executor->thread_count < wanted_threads; executor->thread_count++) {
    executor_thread *next = &executor->threads[executor->thread_count];
    *next = (executor_thread){.executor = executor, .store = store_new(settings)};
    if (next->store == NULL || !thread_start(&next->thread, name, run_work_items, next)) {
      store_free(next->store);
      executor_stop(executor);
      return NULL;
    }
  }
  return executor;
}

void executor_add(executor *executor, work_item *work_item) {
  pthread_mutex_lock(&executor->lock);
  list_append(&executor->work_items, &work_item->link);
  pthread_mutex_unlock(&executor->lock);
  pthread_cond_signal(&executor->added);
}

void executor_stop(executor *executor) {
  if (executor == NULL) {
    return;
  }
  pthread_mutex_lock(&executor->lock);
  executor->stopping = true;
  pthread_mutex_unlock(&executor->lock);
  pthread_cond_broadcast(&executor->added);
  for (size_t i = 0; i < executor->thread_count; i++) {
    pthread_join(executor->threads[i].thread, NULL);
    store_free(executor->threads[i].store);
  }
  free(executor);
}
