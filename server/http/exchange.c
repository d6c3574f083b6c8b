/* Receiving a request. */
#include "server/base/clock.h"
#include "server/http/internal.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define ID_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

typedef struct {
  void (*visit)(void *context, span name, span value);
  void *context;
} query_visitor;

static enum MHD_Result visit_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                       size_t name_size, const char *value, size_t value_size) {
  (void)kind;
  const query_visitor *visitor = context;
  if (name_size > 0 || value_size > 0) { /* "a=1&&b=2" holds an empty one */
    visitor->visit(visitor->context, (span){name, name_size},
                   (span){value ? value : "", value_size});
  }
  return MHD_YES;
}

size_t exchange_query(const exchange *exchange, void (*visit)(void *context, span name, span value),
                      void *context) {
  return (size_t)MHD_get_connection_values_n(exchange->client->connection, MHD_GET_ARGUMENT_KIND,
                                             visit ? visit_parameter : NULL,
                                             &(query_visitor){visit, context});
}

void exchange_set_upload_bytes(exchange *exchange, size_t bytes) {
  size_t counted = bytes > SMALL_BODY_BYTES ? bytes : 0;
  if (counted != exchange->upload_bytes) {
    metrics_add(exchange->client->server->settings.metrics, METRIC_UPLOAD_BYTES,
                (int64_t)counted - (int64_t)exchange->upload_bytes);
    exchange->upload_bytes = counted;
  }
}

/* Other uploads count by the bytes that have arrived, not by their Content-Length. Otherwise a
 * client could block everyone by announcing a large body and never sending it. */
static bool body_fits(const exchange *exchange, size_t size, problem *error) {
  const http_settings *limits = &exchange->client->server->settings;
  size_t others =
      (size_t)metrics_get(limits->metrics, METRIC_UPLOAD_BYTES) - exchange->upload_bytes;
  bool by_body = limits->max_body <= limits->upload_memory;
  size_t most = by_body ? limits->max_body : limits->upload_memory;
  if (size > most) {
    return problem_set(error, PROBLEM_BODY_TOO_LARGE,
                       "The body is above this server's limit of %zu bytes (%s). Send a smaller "
                       "graph, or raise the limit.",
                       most, by_body ? "--max-body" : "--upload-memory");
  }
  return size <= SMALL_BODY_BYTES || others + size <= limits->upload_memory ||
         problem_set(error, PROBLEM_SERVER_BUSY,
                     "Other uploads fill the %zu bytes that this server has for them "
                     "(--upload-memory). Try again shortly.",
                     limits->upload_memory);
}

/* Answers without reading the rest of the body. MHD_NO makes libmicrohttpd close its descriptor, so
 * a duplicate keeps the connection open for the lingering close. */
static enum MHD_Result refuse_body(exchange *exchange) {
  reply_directly(exchange, exchange->client->socket);
  lingering_close_begin(exchange->client->server,
                        fcntl(exchange->client->socket, F_DUPFD_CLOEXEC, 0));
  return MHD_NO;
}

static void name_request(exchange *exchange) {
  http_server *server = exchange->client->server;
  const char *given = exchange_header(exchange, "X-Request-Id");
  size_t size = given ? strspn(given, ID_CHARACTERS) : 0;
  if (size > 0 && size < sizeof exchange->id && given[size] == '\0') {
    memcpy(exchange->id, given, size);
  } else {
    snprintf(exchange->id, sizeof exchange->id, "%016" PRIx64,
             server->request_prefix + server->request_count++);
  }
  exchange_add_header(exchange, "X-Request-Id", exchange->id);
}

static enum MHD_Result receive_head(exchange *exchange, const char *version) {
  const http_handler *handler = &exchange->client->server->settings.handler;
  problem error;
  bool valid = head_read(exchange, version, &error);
  name_request(exchange);
  client_reset_deadline(exchange->client);
  if (!valid) {
    exchange_fail(exchange, &error);
    return refuse_body(exchange);
  }
  const char *length = exchange_header(exchange, "Content-Length");
  size_t declared = length ? strtoull(length, NULL, 10) : 0;
  bool has_body = declared > 0 || exchange_header(exchange, "Transfer-Encoding") != NULL;
  if (exchange->client->path_hides_end) {
    problem_set(&error, PROBLEM_NOT_FOUND, "No path here has an escaped slash or NUL in it.");
    exchange_fail(exchange, &error);
  } else {
    handler->begin(handler->context, exchange);
  }
  if (exchange->status == 0 && declared > 0 &&
      !(body_fits(exchange, declared, &error) &&
        (buffer_reserve(&exchange->body, declared) || problem_no_memory(&error)))) {
    exchange_fail(exchange, &error);
  }
  /* An answer to a request with no body waits for the next callback, because libmicrohttpd closes
   * the connection after an answer that is queued in the first. */
  return exchange->status != 0 && has_body ? refuse_body(exchange) : MHD_YES;
}

static enum MHD_Result receive_body(exchange *exchange, span bytes) {
  problem error;
  client_credit(exchange->client, bytes.size);
  if (body_fits(exchange, exchange->body.size + bytes.size, &error)) {
    buffer_add(&exchange->body, bytes.start, bytes.size);
    exchange_set_upload_bytes(exchange, exchange->body.size);
    if (!exchange->body.failed) {
      return MHD_YES;
    }
    problem_no_memory(&error);
  }
  exchange_fail(exchange, &error);
  return refuse_body(exchange);
}

/* libmicrohttpd calls this once for the head, once for each piece of the body, once at the body's
 * end, and again when a connection that was suspended there is resumed. */
enum MHD_Result exchange_on_request(void *server, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *upload, size_t *upload_size, void **state) {
  exchange *self = *state;
  if (self == NULL) {
    client *from = client_of(connection);
    if (from == NULL || from->dropped || (self = malloc(sizeof *self)) == NULL) {
      return MHD_NO;
    }
    *self =
        (exchange){.method = method, .path = path, .started_us = clock_steady_us(), .client = from};
    *state = from->exchange = self;
    from->server->exchange_count++;
    return receive_head(self, version);
  }
  if (self->client->dropped) {
    return MHD_NO;
  }
  if (*upload_size > 0) {
    span bytes = {upload, *upload_size};
    *upload_size = 0;
    return receive_body(self, bytes);
  }
  if (self->status == 0 && !self->served) {
    self->served = true;
    ((http_server *)server)->settings.handler.serve(self);
  }
  return reply_or_suspend(self);
}

void exchange_on_end(void *server, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode why) {
  (void)connection;
  (void)why;
  const http_settings *settings = &((http_server *)server)->settings;
  exchange *self = *state;
  if (self == NULL) {
    return;
  }
  settings->handler.end(settings->handler.context, self);
  exchange_set_upload_bytes(self, 0);
  metrics_add(settings->metrics, METRIC_REPLY_BYTES, -(int64_t)self->reply_bytes);
  self->client->server->exchange_count--;
  self->client->exchange = NULL;
  self->client->idle_since = clock_steady_ms();
  client_reset_deadline(self->client);
  buffer_free(&self->body);
  buffer_free(&self->mended_fields);
  buffer_free(&self->out);
  free(self);
  *state = NULL;
}
