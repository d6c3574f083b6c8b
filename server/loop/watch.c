#include "server/loop/watch.h"

#include <stdlib.h>

typedef struct {
  message message;
  watch_table *table;
  notice_kind kind;
  char id[JOB_ID_SIZE];
} notice_message;

void watch_table_init(watch_table *table, mailbox *mailbox) {
  table->mailbox = mailbox;
  for (size_t i = 0; i < WATCH_BUCKETS; i++) {
    list_init(&table->buckets[i]);
  }
}

static list *bucket_of(watch_table *table, const char *id) {
  size_t hash = 0;
  for (; *id != '\0'; id++) {
    hash = hash * 31 + (unsigned char)*id;
  }
  return &table->buckets[hash % WATCH_BUCKETS];
}

void watch_add(watch_table *table, watch *watch) {
  list_append(bucket_of(table, watch->id), &watch->link);
}

static void wake_bucket(list *bucket, notice_kind kind, const char *id) {
  for (list *link = bucket->next; link != bucket; link = link->next) {
    watch *each = CONTAINER_OF(link, watch, link);
    if (kind == NOTICE_LOST ||
        ((kind == NOTICE_ENDED || each->every_change) && strcmp(each->id, id) == 0)) {
      each->wake(each);
    }
  }
}

void watch_wake(watch_table *table, notice_kind kind, const char *id) {
  if (kind != NOTICE_LOST) {
    wake_bucket(bucket_of(table, id), kind, id);
    return;
  }
  for (size_t i = 0; i < WATCH_BUCKETS; i++) {
    wake_bucket(&table->buckets[i], kind, id);
  }
}

static void handle_notice(message *message) {
  notice_message *notice = CONTAINER_OF(message, notice_message, message);
  watch_wake(notice->table, notice->kind, notice->id);
  free(notice);
}

void watch_post(watch_table *table, notice_kind kind, const char *id) {
  if (kind != NOTICE_CHANGED && kind != NOTICE_ENDED && kind != NOTICE_LOST) {
    return;
  }
  notice_message *notice = malloc(sizeof *notice);
  if (notice != NULL) { /* otherwise the watchers look again at their own deadlines */
    *notice = (notice_message){.message.handle = handle_notice, .table = table, .kind = kind};
    memcpy(notice->id, id, strnlen(id, JOB_ID_SIZE - 1));
    mailbox_post(table->mailbox, &notice->message);
  }
}
