/* Closing a connection whose client may still be sending. Closing a socket with unread bytes resets
 * the connection, and the client may then never see the answer. So what still comes is read and
 * discarded until the client closes, falls silent or has had its time. */
#include "server/base/clock.h"
#include "server/http/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_LINGERING = 256, SILENCE_MS = 2000, DISCARD_BYTES = 1 << 20 };

typedef struct {
  uv_poll_t poll;
  list link;
  http_server *server;
  int socket;
  int64_t began, last_read_at;
} lingering_close;

static void release(uv_handle_t *handle) {
  lingering_close *self = CONTAINER_OF(handle, lingering_close, poll);
  close(self->socket);
  free(self);
}

static void finish(lingering_close *self) {
  list_remove(&self->link);
  self->server->lingering_count--;
  uv_close((uv_handle_t *)&self->poll, release);
}

static void discard(uv_poll_t *poll, int status, int events) {
  (void)events;
  lingering_close *self = CONTAINER_OF(poll, lingering_close, poll);
  static char unused[DISCARD_BYTES]; /* on TCP, MSG_TRUNC discards and never writes here */
  ssize_t size = recv(self->socket, unused, sizeof unused, MSG_TRUNC | MSG_DONTWAIT);
  self->last_read_at = clock_steady_ms();
  if (status < 0 || size == 0 || (size < 0 && errno != EAGAIN)) {
    finish(self);
  }
}

void lingering_close_begin(http_server *server, int socket) {
  if (socket < 0) {
    return;
  }
  if (server->lingering_count == MOST_LINGERING) {
    finish(CONTAINER_OF(server->lingering.next, lingering_close, link));
  }
  shutdown(socket, SHUT_WR);
  lingering_close *self = malloc(sizeof *self);
  if (self == NULL || uv_poll_init(server->loop, &self->poll, socket) != 0) {
    close(socket);
    free(self);
    return;
  }
  self->server = server;
  self->socket = socket;
  self->began = self->last_read_at = clock_steady_ms();
  list_append(&server->lingering, &self->link);
  server->lingering_count++;
  uv_poll_start(&self->poll, UV_READABLE, discard);
}

void lingering_close_sweep(http_server *server, int64_t now) {
  for (list *link = server->lingering.next; link != &server->lingering;) {
    lingering_close *each = CONTAINER_OF(link, lingering_close, link);
    link = link->next;
    if (now - each->last_read_at > SILENCE_MS ||
        now - each->began > server->settings.timeout_ms + SILENCE_MS) {
      finish(each);
    }
  }
}
