#include "server/base/metrics.h"

#include "core/lowdist.h"

#include <inttypes.h>
#include <stdio.h>
#include <uv.h>

static const int64_t bounds_us[HISTOGRAM_BOUNDS] = {1000,     5000,     10000,     50000,
                                                    100000,   500000,   1000000,   5000000,
                                                    15000000, 60000000, 600000000, 3600000000};

void histogram_add(histogram *histogram, int64_t microseconds) {
  size_t bucket = 0;
  while (bucket < HISTOGRAM_BOUNDS && microseconds > bounds_us[bucket]) {
    bucket++;
  }
  histogram->counts[bucket]++;
  histogram->microseconds += microseconds;
}

void metrics_count_request(metrics *metrics, const char *route, unsigned status,
                           int64_t microseconds) {
  for (route_metrics *slot = metrics->routes; slot < metrics->routes + METRIC_ROUTES; slot++) {
    if (slot->name == NULL || slot->name == route) {
      slot->name = route;
      slot->by_status[status % HTTP_STATUSES]++;
      histogram_add(&slot->durations, microseconds);
      return;
    }
  }
}

static void put_heading(buffer *out, const char *name, const char *type, const char *help) {
  buffer_printf(out, "# HELP lowdist_%s %s.\n# TYPE lowdist_%s %s\n", name, help, name, type);
}

/* `label` is empty, or one label and its value. */
static void put_histogram(buffer *out, const char *name, const char *label,
                          const histogram *counted) {
  const char *open = label[0] ? "{" : "", *close = label[0] ? "}" : "";
  int64_t total = 0;
  for (size_t i = 0; i <= HISTOGRAM_BOUNDS; i++) {
    char bound[24] = "+Inf";
    if (i < HISTOGRAM_BOUNDS) {
      snprintf(bound, sizeof bound, "%g", (double)bounds_us[i] / 1e6);
    }
    total += counted->counts[i];
    buffer_printf(out, "lowdist_%s_bucket{%s%sle=\"%s\"} %" PRId64 "\n", name, label,
                  label[0] ? "," : "", bound, total);
  }
  buffer_printf(out, "lowdist_%s_sum%s%s%s %.6f\n", name, open, label, close,
                (double)counted->microseconds / 1e6);
  buffer_printf(out, "lowdist_%s_count%s%s%s %" PRId64 "\n", name, open, label, close, total);
}

static void put_requests(const metrics *metrics, buffer *out) {
  size_t count = 0;
  put_heading(out, "http_requests_total", "counter", "Requests by route and status");
  for (; count < METRIC_ROUTES && metrics->routes[count].name != NULL; count++) {
    const route_metrics *route = &metrics->routes[count];
    for (unsigned status = 0; status < HTTP_STATUSES; status++) {
      if (route->by_status[status] > 0) {
        buffer_printf(out, "lowdist_http_requests_total{route=\"%s\",status=\"%u\"} %" PRId64 "\n",
                      route->name, status, route->by_status[status]);
      }
    }
  }
  put_heading(out, "http_request_seconds", "histogram",
              "From a request's head to its answer's end");
  for (size_t i = 0; i < count; i++) {
    char label[64];
    snprintf(label, sizeof label, "route=\"%s\"", metrics->routes[i].name);
    put_histogram(out, "http_request_seconds", label, &metrics->routes[i].durations);
  }
}

static void put_process(buffer *out) {
  size_t resident = 0;
  uv_rusage_t usage = {0};
  uv_resident_set_memory(&resident);
  uv_getrusage(&usage);
  double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                   (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
  put_heading(out, "build_info", "gauge", "The program's version");
  buffer_printf(out,
                "lowdist_build_info{version=\"" LOWDIST_VERSION "\"} 1\n"
                "# HELP process_resident_memory_bytes Resident memory.\n"
                "# TYPE process_resident_memory_bytes gauge\n"
                "process_resident_memory_bytes %zu\n"
                "# HELP process_cpu_seconds_total User and system time.\n"
                "# TYPE process_cpu_seconds_total counter\n"
                "process_cpu_seconds_total %.3f\n",
                resident, seconds);
}

void metrics_render(const metrics *metrics, buffer *out) {
#define AS_ROW(constant, name, labels, type, help) {name, labels, #type, help},
  static const struct { const char *name, *labels, *type, *help; } rows[] = {METRICS(AS_ROW)};
  for (metric i = 0; i < METRIC_COUNT; i++) {
    if (rows[i].help[0] != '\0') {
      put_heading(out, rows[i].name, rows[i].type, rows[i].help);
    }
    buffer_printf(out, "lowdist_%s%s %" PRId64 "\n", rows[i].name, rows[i].labels,
                  metrics_get(metrics, i));
  }
  put_heading(out, "solve_seconds", "histogram", "Time that an attempt at a job took");
  put_histogram(out, "solve_seconds", "", &metrics->solving);
  put_requests(metrics, out);
  put_process(out);
}
