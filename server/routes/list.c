/* GET /v1/jobs. A cursor is the serial of the last job shown, so new jobs never shift a page. */
#include "api/base/spelling.h"
#include "api/request/labels.h"
#include "server/routes/parameters.h"
#include "server/routes/routes.h"

#include <inttypes.h>

enum { DEFAULT_LIMIT = 50, MOST_LIMIT = 1000, MOST_DIGITS = 18 };
/* With the jobs' metadata, a page can have 20 MB. */
enum { LARGE_PAGE_BYTES = 256 << 10 };

typedef struct {
  call *call;
  int64_t limit, count, last_serial;
} page;

static void add_entry(void *context, const stored_job *job) {
  page *self = context;
  if (++self->count > self->limit || call_failed(self->call) ||
      (self->call->out.size > LARGE_PAGE_BYTES && !call_check_reply_memory(self->call))) {
    return;
  }
  job_view view = stored_job_view(job);
  buffer_add_string(&self->call->out, self->count > 1 ? "," : "");
  render_job_entry(&view, &self->call->out, &self->call->error);
  self->last_serial = job->serial;
}

static void render_page(call *call, store *store) {
  page shown = {.call = call, .limit = call->listing.limit};
  job_listing listing = call->listing;
  listing.limit++; /* to know whether there are more */
  listing.visit = add_entry;
  listing.context = &shown;
  buffer_add_string(&call->out, "{\"jobs\":[");
  call_check_store(call, store_list(store, &listing));
  if (shown.count > shown.limit) {
    buffer_printf(&call->out, "],\"next\":\"%" PRId64 "\"}", shown.last_serial);
  } else {
    buffer_add_string(&call->out, "],\"next\":null}");
  }
}

/* Leaves the number as it is if there is no text. */
static bool read_digits(span text, int64_t *number) {
  if (text.start == NULL) {
    return true;
  }
  *number = 0;
  for (size_t i = 0; i < text.size; i++) {
    if (i == MOST_DIGITS || !is_digit(text.start[i])) {
      return false;
    }
    *number = *number * 10 + (text.start[i] - '0');
  }
  return text.size > 0;
}

static bool add_status(call *call, span word) {
  for (unsigned status = 0; job_status_names[status] != NULL; status++) {
    if (span_is(word, job_status_names[status])) {
      call->listing.statuses |= 1U << status;
      return true;
    }
  }
  return problem_set(&call->error, PROBLEM_INVALID_OPTION,
                     "'status' must be %s, not %s. Put commas between several.",
                     word_list_of("", job_status_names).text, QUOTE(word));
}

static bool add_statuses(call *call, span words) {
  for (const char *comma; (comma = memchr(words.start, ',', words.size)) != NULL;) {
    if (!add_status(call, span_trim(span_between(words.start, comma)))) {
      return false;
    }
    words = span_between(comma + 1, span_end(words));
  }
  return add_status(call, span_trim(words));
}

/* Generated clients repeat the parameter instead of writing commas. */
static bool read_statuses(call *call) {
  for (size_t i = 0; i < call->field_count; i++) {
    const request_field *field = &call->fields[i];
    if (span_is(field->name, "status") && !add_statuses(call, field->value)) {
      return false;
    }
  }
  return true;
}

static bool read_name(call *call) {
  span name;
  if (!parameters_take(call, "name", &name)) {
    return false;
  }
  if (name.start == NULL) {
    return true;
  }
  buffer_add(&call->listed_name, name.start, name.size);
  call->listing.name = call->listed_name.data;
  return labels_check_name(name, &call->error) &&
         (!call->listed_name.failed || problem_no_memory(&call->error));
}

static bool read_listing(call *call) {
  job_listing *listing = &call->listing;
  *listing = (job_listing){.owner = call->owner, .before = INT64_MAX, .limit = DEFAULT_LIMIT};
  span limit, cursor;
  if (!read_statuses(call) || !read_name(call) || !parameters_take(call, "limit", &limit) ||
      !parameters_take(call, "cursor", &cursor)) {
    return false;
  }
  if (!read_digits(limit, &listing->limit) || listing->limit < 1 || listing->limit > MOST_LIMIT) {
    return problem_set(&call->error, PROBLEM_INVALID_OPTION,
                       "'limit' must be a whole number from 1 to %d, not %s.", MOST_LIMIT,
                       QUOTE(limit));
  }
  return read_digits(cursor, &listing->before) ||
         problem_set(&call->error, PROBLEM_INVALID_OPTION,
                     "'cursor' must be the 'next' of an earlier page, not %s.", QUOTE(cursor));
}

void route_list(call *call) {
  if (read_listing(call)) {
    call_off_loop(call, EXECUTOR_QUICK, render_page, call_answer_ok);
  } else {
    call_fail(call);
  }
}
