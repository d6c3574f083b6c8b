/* How other threads have something done on the loop. */
#ifndef SERVER_LOOP_MAILBOX_H
#define SERVER_LOOP_MAILBOX_H

#include "server/base/list.h"

#include <uv.h>

typedef struct message {
  list link;
  void (*handle)(struct message *message);
} message;

typedef struct {
  uv_async_t wakeup;
  pthread_mutex_t lock;
  list messages;
} mailbox;

bool mailbox_open(mailbox *box, uv_loop_t *loop);
/* From any thread. The loop handles messages in the order of their posting. A message must stay
 * alive until its `handle` is called, which may free it. */
void mailbox_post(mailbox *box, message *message);
/* On the loop. Handles the messages that are left. No thread may post after this. */
void mailbox_close(mailbox *box);

#endif
