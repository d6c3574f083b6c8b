/* Sending an answer. */
#include "api/render.h"
#include "server/http/internal.h"

#include <time.h>

enum { BLOCK_BYTES = 128 << 10, STREAM_BLOCK_BYTES = 4096 };

void exchange_add_header(exchange *exchange, const char *name, const char *value) {
  if (exchange->headers_size + strlen(name) + strlen(value) + 2 <= sizeof exchange->headers) {
    char *end = stpcpy(stpcpy(exchange->headers + exchange->headers_size, name) + 1, value) + 1;
    exchange->headers_size = (size_t)(end - exchange->headers);
  }
}

static bool is_head(const exchange *exchange) {
  return exchange->method != NULL && strcmp(exchange->method, MHD_HTTP_METHOD_HEAD) == 0;
}

static void suspend(exchange *exchange) {
  exchange->suspended = true;
  MHD_suspend_connection(exchange->client->connection);
}

static void set_content(exchange *exchange, buffer *content) {
  buffer_free(&exchange->out);
  exchange->out = *content;
  exchange->sent = 0;
  *content = (buffer){0};
  /* A connection that is turned away has no client: see turn_away in http.c. */
  if (exchange->client == NULL) {
    return;
  }
  size_t counted = exchange->out.size > SMALL_BODY_BYTES ? exchange->out.size : 0;
  metrics_add(exchange->client->server->settings.metrics, METRIC_REPLY_BYTES,
              (int64_t)counted - (int64_t)exchange->reply_bytes);
  exchange->reply_bytes = counted;
  client_reset_deadline(exchange->client);
  if (exchange->suspended) {
    exchange->suspended = false;
    MHD_resume_connection(exchange->client->connection);
    http_run_soon(exchange->client->server);
  }
}

static void answer(exchange *exchange, unsigned status, const char *type, buffer *content) {
  if (type != NULL) {
    exchange_add_header(exchange, "Content-Type", type);
    exchange_add_header(exchange, "X-Content-Type-Options", "nosniff");
  }
  exchange->status = status;
  set_content(exchange, content);
}

void exchange_fail(exchange *exchange, const problem *error) {
  unsigned status = problem_status(error->code);
  buffer content = {0};
  render_problem(error, &content);
  buffer_add_char(&content, '\n');
  if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE) {
    exchange_add_header(exchange, "Retry-After", error->code == PROBLEM_STORE_FULL ? "30" : "1");
  }
  exchange->problem = error->code;
  answer(exchange, status, "application/problem+json", &content);
}

void exchange_reply(exchange *exchange, unsigned status, const char *type, buffer *content) {
  if (content->failed) {
    problem error = {0};
    problem_no_memory(&error);
    buffer_free(content);
    exchange_fail(exchange, &error);
  } else {
    answer(exchange, status, type, content);
  }
}

void exchange_stream(exchange *exchange, const char *type, void (*more)(struct exchange *)) {
  exchange->more = more;
  answer(exchange, MHD_HTTP_OK, type, &(buffer){0});
}

void exchange_send(exchange *exchange, buffer *content, bool last) {
  exchange->stream_ended = last || content->failed;
  if (content->failed) {
    buffer_free(content);
  }
  set_content(exchange, content);
}

/* libmicrohttpd calls this whenever it can send more. After a 0 it would call again at once, so a
 * stream with nothing to say suspends its connection. */
static ssize_t read_content(void *context, uint64_t position, char *block, size_t room) {
  (void)position;
  exchange *self = context;
  if (self->suspended) {
    return 0;
  }
  if (self->sent == self->out.size && self->more != NULL && !self->stream_ended) {
    self->more(self);
    if (self->sent == self->out.size && !self->stream_ended) {
      suspend(self);
      return 0;
    }
  }
  size_t size = self->out.size - self->sent < room ? self->out.size - self->sent : room;
  if (size == 0) {
    return MHD_CONTENT_READER_END_OF_STREAM;
  }
  memcpy(block, self->out.data + self->sent, size);
  self->sent += size;
  client_credit(self->client, size);
  return (ssize_t)size;
}

static struct MHD_Response *new_response(exchange *exchange) {
  if (exchange->more != NULL) {
    return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES, read_content,
                                             exchange, NULL);
  }
  if (exchange->out.size > SMALL_BODY_BYTES) { /* in blocks, to see the reader's pace */
    return MHD_create_response_from_callback(exchange->out.size, BLOCK_BYTES, read_content,
                                             exchange, NULL);
  }
  return MHD_create_response_from_buffer(exchange->out.size, exchange->out.data,
                                         MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result reply_or_suspend(exchange *exchange) {
  if (exchange->status == 0) {
    suspend(exchange);
    return MHD_YES;
  }
  struct MHD_Response *response = new_response(exchange);
  if (response == NULL) {
    return MHD_NO;
  }
  /* libmicrohttpd ends a chunked answer with an empty chunk even after HEAD. The only other way to
   * name no length is to close the connection. */
  if (exchange->more != NULL && is_head(exchange)) {
    MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
  }
  if (exchange->client->server->draining) {
    exchange_add_header(exchange, "Connection", "close");
  }
  const char *end = exchange->headers + exchange->headers_size;
  for (const char *name = exchange->headers; name < end; name = after(after(name))) {
    MHD_add_response_header(response, name, after(name));
  }
  enum MHD_Result queued =
      MHD_queue_response(exchange->client->connection, exchange->status, response);
  MHD_destroy_response(response);
  return queued;
}

static void add_date(buffer *text) {
  char date[40];
  struct tm parts;
  gmtime_r(&(time_t){time(NULL)}, &parts);
  strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S GMT", &parts);
  buffer_printf(text, "Date: %s\r\n", date);
}

void reply_directly(const exchange *exchange, int socket) {
  buffer text = {0};
  buffer_printf(&text, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n",
                exchange->status, MHD_get_reason_phrase_for(exchange->status), exchange->out.size);
  add_date(&text);
  const char *end = exchange->headers + exchange->headers_size;
  for (const char *name = exchange->headers; name < end; name = after(after(name))) {
    buffer_printf(&text, "%s: %s\r\n", name, after(name));
  }
  buffer_add_string(&text, "\r\n");
  buffer_add(&text, exchange->out.data, is_head(exchange) ? 0 : exchange->out.size);
  /* One send is enough: these answers are short, and fit any socket's buffer. */
  send(socket, text.data, text.failed ? 0 : text.size, MSG_NOSIGNAL | MSG_DONTWAIT);
  buffer_free(&text);
}
