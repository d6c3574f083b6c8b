/* The one thread that writes to the store. Whatever is ordered while it commits shares the next
 * commit, so the disk's flush is paid once for many jobs. */
#ifndef SERVER_STORE_WRITER_H
#define SERVER_STORE_WRITER_H

#include "server/base/list.h"
#include "server/base/log.h"
#include "server/base/metrics.h"
#include "server/store/store.h"

/* Both functions run on the writer's thread. `apply` runs again if a neighbour spoils the
 * transaction. `done` runs once, after the commit or its failure, and may free the order. */
typedef struct write_order {
  list link;
  void (*apply)(struct write_order *order, store *store);
  void (*done)(struct write_order *order, store_status status);
} write_order;

typedef struct writer writer;

/* Takes over the connection, even if it fails and returns NULL. */
writer *writer_start(store *store, logger *log, metrics *metrics);
/* From any thread. */
void writer_submit(writer *writer, write_order *order);
/* Has an order applied, and done, at the end of every transaction from now on. */
void writer_set_recurring_order(writer *writer, write_order *order);
/* Asks for a transaction, for the standing order's sake. */
void writer_wake(writer *writer);
/* How the last transaction ended. */
store_status writer_status(const writer *writer);
/* Finishes the orders that are there. Takes NULL. */
void writer_stop(writer *writer);

#endif
