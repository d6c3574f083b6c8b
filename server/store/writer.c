#include "server/store/writer.h"

#include "server/base/clock.h"
#include "server/base/thread.h"

#include <stdlib.h>

enum { ERROR_LOG_INTERVAL_MS = 5000 };
/* SQLite has one lock for all writes, and no queue for it. After a long transaction the writer
 * pauses, or a row of them could keep every renewal of a lease out. */
enum { LONG_TRANSACTION_MS = 50, PAUSE_MS = 5 };

struct writer {
  store *store;
  logger *log;
  metrics *metrics;
  pthread_t thread;
  _Atomic store_status status;
  write_order *_Atomic recurring;
  int64_t quiet_until;  /* failures are not logged before then */
  pthread_mutex_t lock; /* guards what follows */
  pthread_cond_t ordered;
  list orders;
  bool woken, stopping;
};

static write_order *order_of(list *link) { return CONTAINER_OF(link, write_order, link); }

static void note_status(writer *writer, store_status status) {
  writer->status = status;
  metrics_add(writer->metrics, status == STORE_OK ? METRIC_COMMITS : METRIC_STORE_ERRORS, 1);
  if (status != STORE_OK && clock_steady_ms() >= writer->quiet_until) {
    writer->quiet_until = clock_steady_ms() + ERROR_LOG_INTERVAL_MS;
    LOG(writer->log, LOG_ERROR, "store_write_failed",
        LOG_TEXT("detail", store_error(writer->store)));
  }
}

static store_status transact(writer *writer, list *orders, write_order *recurring) {
  store_begin(writer->store);
  for (list *link = orders->next; link != orders; link = link->next) {
    order_of(link)->apply(order_of(link), writer->store);
  }
  if (recurring != NULL) {
    recurring->apply(recurring, writer->store);
  }
  store_status status = store_commit(writer->store);
  note_status(writer, status);
  if (recurring != NULL) {
    recurring->done(recurring, status);
  }
  return status;
}

static void report(list *orders, store_status status) {
  for (list *link; (link = list_pop(orders)) != NULL;) {
    order_of(link)->done(order_of(link), status);
  }
}

static void commit_group(writer *writer, list *orders) {
  store_status status = transact(writer, orders, writer->recurring);
  if (list_empty(orders) || (status != STORE_FULL && status != STORE_FAILED)) {
    report(orders, status);
    return;
  }
  /* Each order is tried again alone, so that one job that is too large for the disk does not fail
   * the others. The recurring order then gets a transaction to itself. */
  list single;
  list_init(&single);
  for (list *link; (link = list_pop(orders)) != NULL;) {
    list_append(&single, link);
    report(&single, transact(writer, &single, NULL));
  }
  transact(writer, &single, writer->recurring);
}

static bool take_orders(writer *writer, list *orders) {
  pthread_mutex_lock(&writer->lock);
  while (!writer->woken && !writer->stopping) {
    pthread_cond_wait(&writer->ordered, &writer->lock);
  }
  bool woken = writer->woken;
  writer->woken = false;
  list_move_all(&writer->orders, orders);
  pthread_mutex_unlock(&writer->lock);
  return woken;
}

static void *write_orders(void *argument) {
  list orders;
  list_init(&orders);
  while (take_orders(argument, &orders)) {
    int64_t began = clock_steady_ms();
    commit_group(argument, &orders);
    if (clock_steady_ms() - began > LONG_TRANSACTION_MS) {
      clock_sleep_ms(PAUSE_MS);
    }
  }
  return NULL;
}

writer *writer_start(store *store, logger *log, metrics *metrics) {
  writer *writer = calloc(1, sizeof *writer);
  if (writer != NULL) {
    writer->store = store;
    writer->log = log;
    writer->metrics = metrics;
    pthread_mutex_init(&writer->lock, NULL);
    pthread_cond_init(&writer->ordered, NULL);
    list_init(&writer->orders);
  }
  if (writer == NULL || !thread_start(&writer->thread, "writer", write_orders, writer)) {
    store_free(store);
    free(writer);
    return NULL;
  }
  return writer;
}

void writer_submit(writer *writer, write_order *order) {
  pthread_mutex_lock(&writer->lock);
  if (order != NULL) {
    list_append(&writer->orders, &order->link);
  }
  writer->woken = true;
  pthread_mutex_unlock(&writer->lock);
  pthread_cond_signal(&writer->ordered);
}

void writer_wake(writer *writer) { writer_submit(writer, NULL); }

void writer_set_recurring_order(writer *writer, write_order *order) { writer->recurring = order; }

store_status writer_status(const writer *writer) { return writer->status; }

void writer_stop(writer *writer) {
  if (writer == NULL) {
    return;
  }
  pthread_mutex_lock(&writer->lock);
  writer->stopping = true;
  pthread_mutex_unlock(&writer->lock);
  pthread_cond_signal(&writer->ordered);
  pthread_join(writer->thread, NULL);
  store_free(writer->store);
  free(writer);
}
