/* The routes that the loop answers by itself. */
#include "api/assets.h"
#include "server/base/clock.h"
#include "server/http/header.h"
#include "server/routes/routes.h"

void route_health(call *call) {
  buffer_add_string(&call->out, "{\"status\":\"ok\"}");
  call_answer_ok(call);
}

static store_status readiness(const service *service) {
  if (!monitor_store_is_up(service->monitor)) {
    return STORE_UNAVAILABLE;
  }
  bool full = service->maintenance.disk_full || clock_steady_ms() < service->full_until;
  return full ? STORE_FULL : writer_status(service->writer);
}

void route_ready(call *call) {
  if (call->service->stop_deadline != 0) {
    problem_set(&call->error, PROBLEM_SHUTTING_DOWN, "This server is stopping. Use another.");
  } else if (call_check_store(call, readiness(call->service))) {
    buffer_add_string(&call->out, "{\"status\":\"ready\"}");
  }
  call_answer_ok(call);
}

void route_metrics_text(call *call) {
  service *service = call->service;
  metrics_set(&service->metrics, METRIC_STORE_UP, monitor_store_is_up(service->monitor));
  metrics_set(&service->metrics, METRIC_LOG_DROPPED, (int64_t)log_dropped_lines(service->log));
  metrics_render(&service->metrics, &call->out);
  exchange_reply(call->exchange, 200, "text/plain; version=0.0.4; charset=utf-8", &call->out);
}

/* Generated clients do not know YAML's own media type. */
static const char *type_for_yaml(exchange *exchange, const char *own) {
  const char *types[] = {own, "text/plain; charset=utf-8"};
  const char *accept = exchange_header(exchange, "Accept");
  exchange_add_header(exchange, "Vary", "Accept");
  return types[header_choose_type(span_of(accept ? accept : ""), types, 2) == 1];
}

void route_asset(call *call) {
  asset found = {0};
  asset_find(call->exchange->path, &found);
  if (strcmp(call->exchange->path, "/openapi.yaml") == 0) {
    found.content_type = type_for_yaml(call->exchange, found.content_type);
  }
  buffer_add(&call->out, found.content.start, found.content.size);
  exchange_add_header(call->exchange, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
  exchange_add_header(call->exchange, "Cache-Control", "no-cache");
  exchange_reply(call->exchange, 200, found.content_type, &call->out);
}
