#include "server/loop/mailbox.h"

static void open_letters(uv_async_t *bell) {
  mailbox *box = CONTAINER_OF(bell, mailbox, bell);
  list letters;
  list_init(&letters);
  pthread_mutex_lock(&box->lock);
  list_move_all(&box->letters, &letters);
  pthread_mutex_unlock(&box->lock);
  for (list *link; (link = list_pop(&letters)) != NULL;) {
    letter *next = CONTAINER_OF(link, letter, link);
    next->open(next);
  }
}

bool mailbox_open(mailbox *box, uv_loop_t *loop) {
  pthread_mutex_init(&box->lock, NULL);
  list_init(&box->letters);
  return uv_async_init(loop, &box->bell, open_letters) == 0;
}

void mailbox_post(mailbox *box, letter *letter) {
  pthread_mutex_lock(&box->lock);
  bool first = list_empty(&box->letters);
  list_append(&box->letters, &letter->link);
  pthread_mutex_unlock(&box->lock);
  if (first) {
    uv_async_send(&box->bell);
  }
}

void mailbox_close(mailbox *box) {
  open_letters(&box->bell);
  uv_close((uv_handle_t *)&box->bell, NULL);
}
