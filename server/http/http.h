/* HTTP on the loop: libmicrohttpd, with limits on connections, bodies and slow clients. It knows
 * nothing of jobs. Everything here happens on the loop's thread. */
#ifndef SERVER_HTTP_HTTP_H
#define SERVER_HTTP_HTTP_H

#include "server/base/metrics.h"
#include "server/http/exchange.h"

#include <uv.h>

typedef struct {
  /* The head has come. It may answer now, and the body is then not read. */
  void (*begin)(void *context, exchange *exchange);
  /* The body has come. The exchange stays alive until it is answered, now or later. */
  void (*serve)(exchange *exchange);
  /* The client has left while its exchange awaits an answer. It may be told again. */
  void (*hung_up)(exchange *exchange);
  /* The exchange is about to be freed. If its head was refused, it has never begun. */
  void (*end)(void *context, exchange *exchange);
  void *context;
} http_handler;

typedef struct {
  int listening_socket; /* taken over */
  size_t max_connections, max_body, upload_memory;
  int64_t timeout_ms, min_rate;
  http_handler handler;
  metrics *metrics;
} http_settings;

/* NULL if resources are short. */
http_server *http_start(uv_loop_t *loop, const http_settings *settings);
/* Accepts no more connections, and closes each when its answer has left. */
void http_drain(http_server *server);
bool http_is_drained(const http_server *server);
/* Once it is drained. The memory goes when the loop next runs. */
void http_stop(http_server *server);

#endif
