/* The one thread of a process that writes jobs to the store. Other threads submit write orders. All
 * that arrive during one commit share the next transaction, so that one flush of the disk serves
 * many jobs. */
#ifndef SERVER_STORE_WRITER_H
#define SERVER_STORE_WRITER_H

#include "server/base/list.h"
#include "server/base/log.h"
#include "server/base/metrics.h"
#include "server/store/store.h"

/* A piece of work for a transaction. Both functions run on the writer's thread. If the shared
 * transaction ends in STORE_FULL or STORE_FAILED, each `apply` runs again in one of its own, so it
 * must be safe to repeat. `done` runs once, after the commit or its failure, and may free the
 * order. */
typedef struct write_order {
  list link;
  void (*apply)(struct write_order *order, store *store);
  void (*done)(struct write_order *order, store_status status);
} write_order;

typedef struct writer writer;

/* Takes over the connection, even if it fails and returns NULL. */
writer *writer_start(store *store, logger *log, metrics *metrics);
/* From any thread. The order must stay alive, and not be submitted again, until its `done` runs. */
void writer_submit(writer *writer, write_order *order);
/* From now on this order comes last in every shared transaction, and its `done` runs after each.
 * The pool claims jobs in this way. */
void writer_set_recurring_order(writer *writer, write_order *order);
/* Asks for a transaction even if there are no orders, so that the recurring one runs. */
void writer_wake(writer *writer);
/* How the last transaction ended. */
store_status writer_status(const writer *writer);
/* Finishes the orders that are there. Takes NULL. */
void writer_stop(writer *writer);

#endif
