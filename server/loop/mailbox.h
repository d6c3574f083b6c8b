/* How other threads have something done on the loop. */
#ifndef SERVER_LOOP_MAILBOX_H
#define SERVER_LOOP_MAILBOX_H

#include "server/base/list.h"

#include <uv.h>

typedef struct letter {
  list link;
  void (*open)(struct letter *letter);
} letter;

typedef struct {
  uv_async_t bell;
  pthread_mutex_t lock;
  list letters;
} mailbox;

bool mailbox_open(mailbox *box, uv_loop_t *loop);
/* From any thread. The loop opens letters in the order of their posting. */
void mailbox_post(mailbox *box, letter *letter);
/* Opens what is left. Nobody may post any more. */
void mailbox_close(mailbox *box);

#endif
