/* The requests that wait for news of a job, by the job's id. The table has no lock: all but
 * watch_post must be called on the loop. */
#ifndef SERVER_LOOP_WATCH_H
#define SERVER_LOOP_WATCH_H

#include "server/loop/mailbox.h"
#include "server/store/store.h"

typedef struct watch {
  list link; /* list_remove ends the watch */
  const char *id;
  bool every_change;                 /* wake for progress too, not only for the end */
  void (*wake)(struct watch *watch); /* may not add or remove one: a list is being walked */
} watch;

enum { WATCH_BUCKETS = 1024 };

typedef struct {
  mailbox *mailbox;
  list buckets[WATCH_BUCKETS];
} watch_table;

void watch_table_init(watch_table *table, mailbox *mailbox);
void watch_add(watch_table *table, watch *watch);
/* Wakes the watches that the notice concerns. NOTICE_LOST concerns them all. */
void watch_wake(watch_table *table, notice_kind kind, const char *id);
/* From any thread: has the loop call watch_wake. */
void watch_post(watch_table *table, notice_kind kind, const char *id);

#endif
