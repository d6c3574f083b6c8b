/* What the files of the HTTP server share. */
#ifndef SERVER_HTTP_INTERNAL_H
#define SERVER_HTTP_INTERNAL_H

#include "server/base/list.h"
#include "server/http/http.h"

#include <microhttpd.h>

/* A connection's memory holds a head, 64 bytes for each of its fields and parameters, and the
 * answer's head. libmicrohttpd clears all of it after each request, so more would cost time. */
enum { MOST_HEAD_BYTES = 32 << 10, CONNECTION_BYTES = MOST_HEAD_BYTES + (8 << 10) };

/* One connection. */
typedef struct client {
  list link;
  http_server *server;
  struct MHD_Connection *connection;
  int socket;
  bool dropped;        /* no longer counted or served, though libmicrohttpd may still hold it */
  bool hangup_seen;    /* by an earlier sweep */
  bool path_hides_end; /* the path has an escaped NUL or slash, which decoding makes an end */
  size_t target_size;
  int64_t idle_since;
  int64_t deadline_us; /* for its next bytes, unless its exchange is suspended */
  exchange *exchange;  /* NULL between requests */
} client;

struct http_server {
  http_settings settings;
  uv_loop_t *loop;
  struct MHD_Daemon *daemon;
  uv_poll_t listener, traffic; /* the listening socket, and libmicrohttpd's epoll set */
  int hangups; /* an epoll set of all clients, which reports those that have hung up */
  uv_idle_t soon;
  uv_timer_t sweep;
  unsigned open_handles; /* of the four libuv handles above; the last to close frees the server */
  list clients, lingering;
  size_t client_count, lingering_count, exchange_count;
  uint64_t request_prefix, request_count;
  bool draining;
};

/* NULL if there was no memory for it. */
static inline client *client_of(struct MHD_Connection *connection) {
  return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

/* The next of some texts that follow one another, each with its NUL. */
static inline const char *after(const char *text) { return text + strlen(text) + 1; }

/* Has libmicrohttpd run in the loop's next turn. Resuming or adding a connection only marks it, and
 * nothing happens to it until then. */
void http_run_soon(http_server *server);

/* Gives a client the full timeout from now. */
void client_reset_deadline(client *client);
/* Moves the deadline on by the time that these bytes may take at --min-rate, but never beyond the
 * full timeout from now. */
void client_credit(client *client, size_t bytes);

/* Checks the head and makes its path and fields fit to read. After a failure it is not known where
 * the request ends, so the connection must close. */
bool head_read(exchange *exchange, const char *version, problem *error);

/* libmicrohttpd's callbacks */
void *head_on_target(void *server, const char *target, struct MHD_Connection *connection);
enum MHD_Result exchange_on_request(void *server, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *upload, size_t *upload_size, void **state);
void exchange_on_end(void *server, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode why);

/* For libmicrohttpd's handler: suspends the connection, or queues the answer that there is. */
enum MHD_Result reply_or_suspend(exchange *exchange);
/* Writes the answer straight to the socket. libmicrohttpd cannot answer in the middle of a body,
 * nor on a connection that it was never given. */
void reply_directly(const exchange *exchange, int socket);

/* Takes over a socket whose answer is written, and closes it once the client has stopped
 * sending. */
void lingering_close_begin(http_server *server, int socket);
/* Closes those whose time is up at `now`. */
void lingering_close_sweep(http_server *server, int64_t now);

#endif
