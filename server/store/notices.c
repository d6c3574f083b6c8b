/* Published text is the sender's number in hex and a space, then for each notice its kind, the
 * job's id and a space. A reader skips kinds that it does not know. */
#include "server/store/driver.h"

#include <inttypes.h>

/* PostgreSQL takes a notification of under 8,000 bytes. */
enum { PUBLISHED_BYTES = 7900, SENDER_BYTES = 17 };

void store_set_listener(store *store, store_listener listener) { store->listener = listener; }

store_status store_listen(store *store) {
  store_start_call(store);
  if (store->status == STORE_OK) {
    store->driver->listen(store);
  }
  return store->status;
}

void store_announce(store *store, notice_kind kind, const char *id) {
  if (kind == NOTICE_QUEUED && store->open.queueing_announced) {
    return;
  }
  store->open.queueing_announced |= kind == NOTICE_QUEUED;
  buffer_add_char(&store->open.notices, (char)kind);
  buffer_add_string(&store->open.notices, id);
  buffer_add_char(&store->open.notices, ' ');
}

void store_announce_end(store *store, const char *id, bool has_callback) {
  store_announce(store, NOTICE_ENDED, id);
  if (has_callback) {
    store_announce(store, NOTICE_CALLBACK, "");
  }
}

static void write_sender(const store *store, char text[SENDER_BYTES + 1]) {
  snprintf(text, SENDER_BYTES + 1, "%016" PRIx64 " ", store->settings->process);
}

void store_publish_notices(store *store) {
  if (store->open.notices.failed) {
    store_fail(store, STORE_FAILED, "out of memory");
  }
  char text[SENDER_BYTES + PUBLISHED_BYTES + 1];
  for (span rest = buffer_span(&store->open.notices); rest.size > 0 && store->status == STORE_OK;) {
    size_t size = rest.size < PUBLISHED_BYTES ? rest.size : PUBLISHED_BYTES;
    while (rest.start[size - 1] != ' ') {
      size--;
    }
    write_sender(store, text);
    memcpy(text + SENDER_BYTES, rest.start, size);
    text[SENDER_BYTES + size] = '\0';
    store->driver->publish(store, text);
    rest = span_after(rest, size);
  }
}

static void deliver(const store *store, const char *notices) {
  for (const char *end; store->listener.on_notice && (end = strchr(notices, ' '));
       notices = end + 1) {
    char id[JOB_ID_SIZE] = "";
    if (end > notices && end - notices <= JOB_ID_SIZE) {
      memcpy(id, notices + 1, (size_t)(end - notices - 1));
      store->listener.on_notice(store->listener.context, (notice_kind)notices[0], id);
    }
  }
}

void store_deliver_own_notices(store *store) {
  deliver(store, buffer_span(&store->open.notices).start);
}

void store_deliver(store *store, const char *published) {
  char own[SENDER_BYTES + 1];
  write_sender(store, own);
  if (published == NULL) {
    deliver(store, (char[]){NOTICE_LOST, ' ', '\0'});
  } else if (strlen(published) > SENDER_BYTES && memcmp(published, own, SENDER_BYTES) != 0) {
    deliver(store, published + SENDER_BYTES);
  }
}
