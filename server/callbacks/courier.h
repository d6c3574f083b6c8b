/* Delivers callbacks. In rounds on the writer it claims those that are due and records how earlier
 * ones went. In between, an executor of its own renders each job, and the loop posts it. Nothing
 * counts until the store has it, so after a kill any server goes on. Call it on the loop. */
#ifndef SERVER_CALLBACKS_COURIER_H
#define SERVER_CALLBACKS_COURIER_H

#include "server/callbacks/destinations.h"
#include "server/callbacks/signature.h"
#include "server/loop/mailbox.h"
#include "server/store/writer.h"

/* All that these point to must outlive the courier. */
typedef struct {
  const destination_list *allowed;
  const signing_secret *secret;
  const store_settings *store;
  int64_t period_ms; /* of its rounds while nothing happens; well within a lease */
  uv_loop_t *loop;
  mailbox *mailbox;
  writer *writer;
  logger *log;
  metrics *metrics;
} courier_settings;

typedef struct courier courier;

/* NULL if resources are short. */
courier *courier_start(const courier_settings *settings);

/* These take NULL, which stands for a process that makes no callbacks. */

/* From any thread: some callback may be due. */
void courier_wake(courier *courier);
/* Call it many times in a period. */
void courier_tick(courier *courier);
/* Claims no more. Posts that are under way get a moment to end, and are then left to their lease.
 */
void courier_drain(courier *courier);
bool courier_is_drained(const courier *courier);
/* Before writer_stop: ends its threads and its posts. */
void courier_stop(courier *courier);
/* After mailbox_close. The loop must run once more, to free it. */
void courier_close(courier *courier);

#endif
