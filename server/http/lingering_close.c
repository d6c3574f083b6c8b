#include "server/base/clock.h"
#include "server/http/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_FAREWELLS = 256, SILENCE_MS = 2000, DISCARD_BYTES = 1 << 20 };

typedef struct {
  uv_poll_t poll;
  list link;
  http_server *server;
  int socket;
  int64_t began, heard;
} farewell;

static void release(uv_handle_t *handle) {
  farewell *self = CONTAINER_OF(handle, farewell, poll);
  close(self->socket);
  free(self);
}

static void finish(farewell *self) {
  list_remove(&self->link);
  self->server->farewell_count--;
  uv_close((uv_handle_t *)&self->poll, release);
}

static void discard(uv_poll_t *poll, int status, int events) {
  (void)events;
  farewell *self = CONTAINER_OF(poll, farewell, poll);
  static char unused[DISCARD_BYTES]; /* MSG_TRUNC copies nothing */
  ssize_t size = recv(self->socket, unused, sizeof unused, MSG_TRUNC | MSG_DONTWAIT);
  self->heard = clock_steady_ms();
  if (status < 0 || size == 0 || (size < 0 && errno != EAGAIN)) {
    finish(self);
  }
}

void farewell_begin(http_server *server, int socket) {
  if (socket < 0) {
    return;
  }
  if (server->farewell_count == MOST_FAREWELLS) {
    finish(CONTAINER_OF(server->farewells.next, farewell, link));
  }
  shutdown(socket, SHUT_WR);
  farewell *self = malloc(sizeof *self);
  if (self == NULL || uv_poll_init(server->loop, &self->poll, socket) != 0) {
    close(socket);
    free(self);
    return;
  }
  self->server = server;
  self->socket = socket;
  self->began = self->heard = clock_steady_ms();
  list_append(&server->farewells, &self->link);
  server->farewell_count++;
  uv_poll_start(&self->poll, UV_READABLE, discard);
}

void farewell_sweep(http_server *server, int64_t now) {
  for (list *link = server->farewells.next; link != &server->farewells;) {
    farewell *each = CONTAINER_OF(link, farewell, link);
    link = link->next;
    if (now - each->heard > SILENCE_MS ||
        now - each->began > server->settings.timeout_ms + SILENCE_MS) {
      finish(each);
    }
  }
}
