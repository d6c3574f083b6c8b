#include "server/loop/mailbox.h"

static void handle_messages(uv_async_t *wakeup) {
  mailbox *box = CONTAINER_OF(wakeup, mailbox, wakeup);
  list messages;
  list_init(&messages);
  pthread_mutex_lock(&box->lock);
  list_move_all(&box->messages, &messages);
  pthread_mutex_unlock(&box->lock);
  for (list *link; (link = list_pop(&messages)) != NULL;) {
    message *next = CONTAINER_OF(link, message, link);
    next->handle(next);
  }
}

bool mailbox_open(mailbox *box, uv_loop_t *loop) {
  pthread_mutex_init(&box->lock, NULL);
  list_init(&box->messages);
  return uv_async_init(loop, &box->wakeup, handle_messages) == 0;
}

void mailbox_post(mailbox *box, message *message) {
  pthread_mutex_lock(&box->lock);
  bool first = list_empty(&box->messages);
  list_append(&box->messages, &message->link);
  pthread_mutex_unlock(&box->lock);
  /* If the list was not empty, whoever posted its first message wakes the loop. */
  if (first) {
    uv_async_send(&box->wakeup);
  }
}

void mailbox_close(mailbox *box) {
  handle_messages(&box->wakeup);
  uv_close((uv_handle_t *)&box->wakeup, NULL);
}
