#include "server/loop/watch.h"

#include <stdlib.h>

typedef struct {
  letter letter;
  watch_table *table;
  notice_kind kind;
  char id[JOB_ID_SIZE];
} notice_letter;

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

static void stir_bucket(list *bucket, notice_kind kind, const char *id) {
  for (list *link = bucket->next; link != bucket; link = link->next) {
    watch *each = CONTAINER_OF(link, watch, link);
    if (kind == NOTICE_LOST ||
        ((kind == NOTICE_ENDED || each->every_change) && strcmp(each->id, id) == 0)) {
      each->stir(each);
    }
  }
}

void watch_stir(watch_table *table, notice_kind kind, const char *id) {
  if (kind != NOTICE_LOST) {
    stir_bucket(bucket_of(table, id), kind, id);
    return;
  }
  for (size_t i = 0; i < WATCH_BUCKETS; i++) {
    stir_bucket(&table->buckets[i], kind, id);
  }
}

static void open_notice(letter *letter) {
  notice_letter *notice = CONTAINER_OF(letter, notice_letter, letter);
  watch_stir(notice->table, notice->kind, notice->id);
  free(notice);
}

void watch_post(watch_table *table, notice_kind kind, const char *id) {
  if (kind != NOTICE_CHANGED && kind != NOTICE_ENDED && kind != NOTICE_LOST) {
    return;
  }
  notice_letter *notice = malloc(sizeof *notice);
  if (notice != NULL) { /* otherwise the watchers look again at their own deadlines */
    *notice = (notice_letter){.letter.open = open_notice, .table = table, .kind = kind};
    memcpy(notice->id, id, strnlen(id, JOB_ID_SIZE - 1));
    mailbox_post(table->mailbox, &notice->letter);
  }
}
