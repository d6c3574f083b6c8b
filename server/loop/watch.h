/* Who on the loop wants to hear of which job. */
#ifndef SERVER_LOOP_WATCH_H
#define SERVER_LOOP_WATCH_H

#include "server/loop/mailbox.h"
#include "server/store/store.h"

typedef struct watch {
  list link; /* list_remove ends the watch */
  const char *id;
  bool every_change;                 /* and not only the end */
  void (*wake)(struct watch *watch); /* may neither add nor remove a watch */
} watch;

enum { WATCH_BUCKETS = 1024 };

typedef struct {
  mailbox *mailbox;
  list buckets[WATCH_BUCKETS];
} watch_table;

void watch_table_init(watch_table *table, mailbox *mailbox);
void watch_add(watch_table *table, watch *watch);
/* NOTICE_LOST stirs every watch. */
void watch_wake(watch_table *table, notice_kind kind, const char *id);
/* The same from any thread. */
void watch_post(watch_table *table, notice_kind kind, const char *id);

#endif
