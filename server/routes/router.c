#include "server/routes/router.h"

#include "api/assets.h"
#include "server/base/clock.h"
#include "server/base/random.h"
#include "server/routes/access.h"
#include "server/routes/parameters.h"
#include "server/routes/routes.h"

enum {
  KEYED = 1,  /* needs an API key, if there are any */
  STORED = 2, /* needs the store */
  PROBE = 4,  /* asked often, by machines: logged at debug level, and served by workers too */
};

typedef struct route {
  const char *method, *pattern; /* no pattern: any asset */
  const char *name;             /* for metrics */
  unsigned traits;
  call_step *serve;
  const char *const *parameters; /* NULL if the route takes any */
  bool (*check)(call *call);
} route;

#define NAMES(...) ((const char *const[]){__VA_ARGS__})
#define ID "{id}"

static const route routes[] = {
    {"GET", "/healthz", "healthz", PROBE, route_health, NULL, NULL},
    {"POST", "/v1/jobs", "submit", KEYED | STORED, route_submit, NULL, check_submit},
    {"GET", "/v1/jobs", "list", KEYED | STORED, route_list,
     NAMES("status", "name", "limit", "cursor", NULL), NULL},
    {"GET", "/v1/jobs/" ID, "job", KEYED | STORED, route_job, NAMES("wait", NULL), NULL},
    {"DELETE", "/v1/jobs/" ID, "delete", KEYED | STORED, route_delete, NAMES(NULL), NULL},
    {"GET", "/v1/jobs/" ID "/result", "result", KEYED | STORED, route_result,
     NAMES("format", "view", "wait", NULL), NULL},
    {"GET", "/v1/jobs/" ID "/proof", "proof", KEYED | STORED, route_proof, NAMES("wait", NULL),
     NULL},
    {"GET", "/v1/jobs/" ID "/graph", "graph", KEYED | STORED, route_graph, NAMES(NULL), NULL},
    {"GET", "/v1/jobs/" ID "/events", "events", KEYED | STORED, route_events, NAMES(NULL), NULL},
    {"POST", "/v1/jobs/" ID "/cancel", "cancel", KEYED | STORED, route_cancel, NAMES(NULL), NULL},
    {"POST", "/v1/jobs/" ID "/continue", "continue", KEYED | STORED, route_continue, NULL,
     check_submit},
    {"POST", "/v1/verify", "verify", KEYED, route_verify, NULL, parameters_read_body_headers},
    {"GET", "/readyz", "readyz", PROBE, route_ready, NULL, NULL},
    {"GET", "/metrics", "metrics", KEYED | PROBE, route_metrics_text, NULL, NULL},
    {"GET", NULL, "asset", 0, route_asset, NULL, NULL},
};

enum { ROUTE_COUNT = sizeof routes / sizeof routes[0], METHODS_SIZE = 48 };
_Static_assert(ROUTE_COUNT + 1 <= (int)METRIC_ROUTES, "each route is counted");

static bool path_fits(const service *service, const route *route, const char *path, span *id) {
  *id = (span){0};
  if (service->config.role == ROLE_WORKER && !(route->traits & PROBE)) {
    return false;
  }
  if (route->pattern == NULL) {
    return asset_find(path, &(asset){0});
  }
  size_t fixed = strcspn(route->pattern, "{");
  if (route->pattern[fixed] == '\0') {
    return strcmp(path, route->pattern) == 0;
  }
  if (strncmp(path, route->pattern, fixed) != 0) {
    return false;
  }
  *id = (span){path + fixed, strcspn(path + fixed, "/")};
  return id->size > 0 && strcmp(span_end(*id), route->pattern + fixed + strlen(ID)) == 0;
}

static const route *find_route(const service *service, const exchange *exchange, span *id) {
  const char *method = strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method;
  for (const route *each = routes; each < routes + ROUTE_COUNT; each++) {
    if (strcmp(each->method, method) == 0 && path_fits(service, each, exchange->path, id)) {
      return each;
    }
  }
  return NULL;
}

static void answer_without_route(const service *service, exchange *exchange) {
  if (strcmp(exchange->method, "OPTIONS") == 0 && strcmp(exchange->path, "*") == 0) {
    exchange_reply(exchange, 204, NULL, &(buffer){0}); /* asks about the server as a whole */
    return;
  }
  char methods[METHODS_SIZE] = "", *end = methods;
  for (const route *each = routes; each < routes + ROUTE_COUNT; each++) {
    if (path_fits(service, each, exchange->path, &(span){0})) {
      end = stpcpy(stpcpy(end, each->method), strcmp(each->method, "GET") == 0 ? ", HEAD, " : ", ");
    }
  }
  problem error = {0};
  if (end == methods) {
    problem_set(
        &error, PROBLEM_NOT_FOUND, "There is nothing at %s. %s", QUOTE_STRING(exchange->path),
        service->config.role == ROLE_WORKER ? "This is a worker: send jobs to `lowdist serve`."
                                            : "Jobs go to /v1/jobs, and /docs lists every route.");
    exchange_fail(exchange, &error);
    return;
  }
  stpcpy(end, "OPTIONS");
  exchange_add_header(exchange, "Allow", methods);
  if (strcmp(exchange->method, "OPTIONS") == 0) {
    access_answer_options(exchange, methods);
    return;
  }
  problem_set(&error, PROBLEM_METHOD_NOT_ALLOWED, "%s takes %s, not %s.",
              QUOTE_STRING(exchange->path), methods, QUOTE_STRING(exchange->method));
  exchange_fail(exchange, &error);
}

static bool take_id(call *call, span id) {
  if (id.start == NULL) {
    return true;
  }
  if (is_job_id(id)) {
    memcpy(call->id, id.start, id.size);
  } else {
    call_set_no_job(call);
  }
  return !call_failed(call);
}

static bool admit(call *call, span id) {
  const route *route = call->route;
  if (!(route->traits & KEYED)) {
    return true;
  }
  exchange_add_header(call->exchange, "Cache-Control", "no-store");
  bool store_down = (route->traits & STORED) && monitor_store_is_down(call->service->monitor);
  return access_check_key(call->service, call->exchange, call->owner, &call->error) &&
         take_id(call, id) && (route->check == NULL || route->check(call)) &&
         parameters_read_query(call, route->parameters) &&
         call_check_store(call, store_down ? STORE_UNAVAILABLE : STORE_OK);
}

static void begin(void *context, exchange *exchange) {
  service *service = context;
  problem error;
  span id;
  if (!access_check_origin(service, exchange, &error)) {
    exchange_fail(exchange, &error);
    return;
  }
  const route *route = find_route(service, exchange, &id);
  if (route == NULL) {
    answer_without_route(service, exchange);
    return;
  }
  call *call = exchange->state = call_new(service, exchange, route);
  if (call == NULL) {
    problem_no_memory(&error);
    exchange_fail(exchange, &error);
  } else if (!admit(call, id)) {
    call_fail(call);
  }
}

static void serve(exchange *exchange) {
  call *call = exchange->state;
  call->route->serve(call);
}

static void hung_up(exchange *exchange) { call_abandon(exchange->state); }

/* The query is not logged: it holds users' data. */
static void end(void *context, exchange *exchange) {
  enum { CLIENT_LEFT = 499 }; /* as nginx logs it */
  service *service = context;
  call *call = exchange->state;
  unsigned status = exchange->status != 0 ? exchange->status : CLIENT_LEFT;
  int64_t microseconds = clock_steady_us() - exchange->started_us;
  metrics_count_request(&service->metrics, call ? call->route->name : "other", status,
                        microseconds);
  bool is_probe = call && (call->route->traits & PROBE);
  LOG(service->log, is_probe ? LOG_DEBUG : LOG_INFO, "request",
      LOG_TEXT("request_id", exchange->id), LOG_TEXT("method", exchange->method),
      LOG_TEXT("path", exchange->path), LOG_NUMBER("status", status),
      LOG_TEXT("code", exchange->problem != PROBLEM_NONE ? problem_name(exchange->problem) : NULL),
      LOG_TEXT("job_id", call ? call->id : NULL), LOG_NUMBER("ms", (double)microseconds / 1000));
  if (call != NULL) {
    call_free(call);
  }
}

http_handler router_handler(service *service) {
  return (http_handler){begin, serve, hung_up, end, service};
}
