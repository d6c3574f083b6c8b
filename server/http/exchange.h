/* One request and its answer. */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include "api/base/buffer.h"
#include "api/base/problem.h"

#include <stdint.h>

enum { REQUEST_ID_SIZE = 65, HEADER_TEXT_SIZE = 1024 };
/* Bodies up to this size do not count against --upload-memory or --reply-memory. The limit on
 * connections bounds what they take together. */
enum { SMALL_BODY_BYTES = 64 << 10 };

typedef struct http_server http_server;

typedef struct exchange {
  const char *method, *path;
  char id[REQUEST_ID_SIZE];
  int64_t started_us;
  buffer body;     /* the handler may take or free it */
  void *state;     /* the handler's */
  unsigned status; /* 0 until it is answered */
  problem_code problem;
  /* The rest is private. */
  struct client *client;
  bool served, suspended, stream_ended;
  size_t upload_bytes, reply_bytes;
  void (*more)(struct exchange *exchange);
  buffer mended_fields; /* those that libmicrohttpd gives otherwise, laid out as `headers` */
  buffer out;
  size_t sent;
  size_t headers_size;
  char headers[HEADER_TEXT_SIZE]; /* name, NUL, value, NUL, and so on */
} exchange;

/* The request's header of that name, or NULL. The lines of a list such as Accept come joined. */
const char *exchange_header(const exchange *exchange, const char *name);
/* Visits the query's decoded parameters, which last as long as the exchange. Returns their number.
 * `visit` may be NULL. */
size_t exchange_query(const exchange *exchange, void (*visit)(void *context, span name, span value),
                      void *context);
/* Sets how much the request counts against --upload-memory, as when its body has been parsed into
 * something of another size. */
void exchange_set_upload_bytes(exchange *exchange, size_t bytes);

void exchange_add_header(exchange *exchange, const char *name, const char *value);
/* Takes the content and zeroes it. `type` is NULL for no content. */
void exchange_reply(exchange *exchange, unsigned status, const char *type, buffer *content);
void exchange_fail(exchange *exchange, const problem *error);

/* Answers 200 with a stream. Whenever all that was sent has left, `more` is called, and the
 * exchange stays alive until the exchange_send that follows, now or later. */
void exchange_stream(exchange *exchange, const char *type, void (*more)(struct exchange *));
/* Takes the content and zeroes it. It may be empty only if it is the last. */
void exchange_send(exchange *exchange, buffer *content, bool last);

#endif
