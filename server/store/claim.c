/* The fair queue. A claim ranks the owners of queued jobs by the solving time that they have had of
 * late, locks the oldest jobs of the first, and starts an attempt at each. */
#include "server/store/driver.h"

/* Past solving time fades: while an owner keeps solving, to about a third in MEMORY_MS, and more
 * slowly once it has stopped. It never quite vanishes, so owners of long jobs also take turns. */
#define MEMORY_MS "60000"
#define MEMORY_US INT64_C(60000000)
#define FADED_USAGE                                                                                \
  "lowdist_usage.used_us * " MEMORY_MS " / (" MEMORY_MS                                            \
  " + abs(lowdist_now() - lowdist_usage.noted_at))"

/* What a job counts as at least, and what one is expected to take when it has only just started. */
enum { LEAST_CHARGE_US = 1000, EXPECTED_US = 10000, MOST_OWNERS = 128 };

typedef struct {
  char name[OWNER_SIZE];
  int64_t used_us;
  size_t allotted, found; /* in this round */
  int64_t last_serial;    /* of the jobs found so far */
  bool is_spent;          /* it has no more to give */
  struct selection *selection;
} queue_owner;

typedef struct {
  stored_job *job;
  bool is_whole;
} pick;

typedef struct selection {
  job_demand demand;
  size_t owner_count;
  queue_owner owners[MOST_OWNERS]; /* the least served first */
  /* A job was too large to be an extra. None behind it is taken, or small ones could starve it. */
  bool passed_over;
  size_t pick_count;
  pick picks[];
} selection;

static void store_charges(store *store, void *context) {
  static const char *const text =
      "INSERT INTO lowdist_usage VALUES ($1, $2, $3, lowdist_now()) ON CONFLICT (owner, process)"
      " DO UPDATE SET used_us = " FADED_USAGE " + $3, noted_at = lowdist_now()";
  tally *owner = context;
  store_send(store, (sql_query){.text = text,
                                .values = SQL_VALUES(sql_text(owner->owner),
                                                     sql_size(store->settings->process / 2),
                                                     sql_integer(owner->used_us))});
  owner->used_us = 0;
}

void store_charge(store *store, const char *owner, int64_t used_us) {
  tally *sum = store_tally(store, owner);
  if (sum == NULL) {
    return;
  }
  if (sum->used_us == 0) {
    store_then(store, store_charges, sum);
  }
  sum->used_us += LEAST_CHARGE_US + (used_us < MEMORY_US ? used_us : MEMORY_US);
}

/* The commit travels with this query, so a damaged part may not fail the transaction. The job then
 * fails by itself, when its task cannot be decoded. */
static bool read_part(void *context, const sql_value *columns) {
  store_read_part(context, columns);
  return true;
}

/* The parts are read first, as a slow line must not use up the lease. */
static void start_attempts(store *store, const selection *self) {
  static const char *const parts =
      "SELECT kind, start, data FROM lowdist_parts WHERE job = $1 AND kind <> " SQL_PART_PROOF;
  static const char *const start =
      "UPDATE lowdist_jobs SET status = " RUNNING ", attempt = attempt + 1, lease_until = NULL,"
      " claimed_until = lowdist_now() + $2, started_at = coalesce(started_at, lowdist_now()),"
      " max_attempts = coalesce(nullif($3, 0), max_attempts) WHERE serial = $1";
  for (const pick *each = self->picks; each < self->picks + self->pick_count; each++) {
    if (!each->is_whole) {
      store_send(store, (sql_query){parts, SQL_VALUES(sql_integer(each->job->serial)), read_part,
                                    each->job});
    }
  }
  for (const pick *each = self->picks; each < self->picks + self->pick_count; each++) {
    store_send(store,
               (sql_query){.text = start,
                           .values = SQL_VALUES(sql_integer(each->job->serial),
                                                sql_integer(store->settings->lease_ms),
                                                sql_integer(store->settings->max_attempts))});
    store_announce(store, NOTICE_CHANGED, each->job->id);
  }
  if (self->passed_over) { /* other processes skipped it meanwhile */
    store_announce(store, NOTICE_QUEUED, "");
  }
}

static bool reserve(buffer *whole, size_t size) { return size == 0 || buffer_reserve(whole, size); }

static bool read_candidate(void *context, const sql_value *columns) {
  queue_owner *owner = context;
  selection *self = owner->selection;
  size_t task_size = (size_t)columns[3].integer;
  self->passed_over |=
      self->pick_count >= self->demand.count && task_size > self->demand.extra_bytes;
  if (self->passed_over) {
    return true;
  }
  stored_job *job = self->demand.make_room(self->demand.context);
  if (job == NULL) {
    return false;
  }
  *job = (stored_job){.serial = columns[0].integer,
                      .status = JOB_RUNNING,
                      .attempt = columns[2].integer + 1,
                      .task_size = task_size,
                      .result_size = (size_t)columns[4].integer,
                      .origin_size = (size_t)columns[5].integer,
                      .spent_us = columns[6].integer};
  SQL_COPY_TEXT(job->id, columns[1]);
  memcpy(job->owner, owner->name, OWNER_SIZE);
  const sql_value *task = &columns[7];
  bool is_whole = task->kind == SQL_BLOB && task->size == task_size;
  if (is_whole) {
    buffer_add(&job->task, task->data, task->size);
  }
  self->picks[self->pick_count++] = (pick){job, is_whole};
  owner->found++;
  owner->last_serial = job->serial;
  return is_whole ? !job->task.failed
                  : reserve(&job->task, task_size) && reserve(&job->result, job->result_size) &&
                        reserve(&job->origin, job->origin_size);
}

static queue_owner *least_served(selection *self) {
  queue_owner *least = NULL;
  for (queue_owner *each = self->owners; each < self->owners + self->owner_count; each++) {
    if (!each->is_spent && (least == NULL || each->used_us < least->used_us)) {
      least = each;
    }
  }
  return least;
}

/* Shares out the places that are left. An owner may turn out to have fewer jobs than places, and
 * the next round then gives the rest to the others. */
static void lock_candidates(store *store, void *context) {
  /* A fresh, small job brings its task along, which spares a statement. */
  static const char *const text =
      "SELECT serial, id, attempt, task_size, result_size, origin_size, spent_us,"
      " (SELECT data FROM lowdist_parts WHERE job = serial AND kind = " SQL_PART_TASK
      "  AND start = 0 AND task_size <= $3 AND result_size = 0)"
      " FROM lowdist_jobs WHERE " QUEUED_BY("$1") " AND serial > $4"
                                                  " ORDER BY serial LIMIT $2" SQL_SKIP_LOCKED;
  selection *self = context;
  queue_owner *const end = self->owners + self->owner_count;
  for (queue_owner *each = self->owners; each < end; each++) {
    each->is_spent |= each->found < each->allotted;
    each->allotted = each->found = 0;
  }
  size_t left = self->demand.count + self->demand.extra - self->pick_count, allotted = 0;
  for (queue_owner *next; allotted < left && (next = least_served(self)) != NULL; allotted++) {
    next->allotted++;
    next->used_us += EXPECTED_US;
  }
  if (allotted == 0 || self->passed_over) {
    start_attempts(store, self);
    return;
  }
  for (queue_owner *each = self->owners; each < end; each++) {
    if (each->allotted > 0) {
      store_send(store, (sql_query){text,
                                    SQL_VALUES(sql_text(each->name), sql_size(each->allotted),
                                               sql_size(self->demand.extra_bytes),
                                               sql_integer(each->last_serial)),
                                    read_candidate, each});
    }
  }
  store_then(store, lock_candidates, self);
}

static bool read_owner(void *context, const sql_value *columns) {
  selection *self = context;
  queue_owner *owner = &self->owners[self->owner_count++];
  *owner = (queue_owner){.used_us = columns[1].integer, .selection = self};
  SQL_COPY_TEXT(owner->name, columns[0]);
  return true;
}

/* The recursion hops through the index from one owner to the next, so the cost does not grow with
 * the queue. A running job counts with its time so far. Among equals the oldest job decides. */
static void rank_owners(store *store, void *context) {
  /* clang-format off */
  static const char *const text =
      "WITH RECURSIVE waiting (name) AS ("
      "  SELECT (SELECT owner || '' FROM lowdist_jobs WHERE " IS_QUEUED " ORDER BY 1 LIMIT 1)"
      "  UNION ALL SELECT (SELECT owner || '' FROM lowdist_jobs"
      "   WHERE " IS_QUEUED " AND owner || '' > waiting.name ORDER BY 1 LIMIT 1)"
      "  FROM waiting WHERE name IS NOT NULL)"
      " SELECT name, CAST("
      "  (SELECT coalesce(sum(" FADED_USAGE "), 0) FROM lowdist_usage WHERE owner = waiting.name) +"
      "  (SELECT coalesce(sum($2 + 1000 * CASE WHEN lowdist_now() - started_at < " MEMORY_MS
      "    THEN abs(lowdist_now() - started_at) ELSE " MEMORY_MS " END), 0)"
      "   FROM lowdist_jobs WHERE status = " RUNNING " AND owner || '' = waiting.name) AS BIGINT),"
      "  (SELECT serial FROM lowdist_jobs WHERE " QUEUED_BY("waiting.name") " ORDER BY 1 LIMIT 1)"
      " FROM waiting WHERE name IS NOT NULL ORDER BY 2, 3 LIMIT $1";
  /* clang-format on */
  store_send(store,
             (sql_query){text, SQL_VALUES(sql_integer(MOST_OWNERS), sql_integer(EXPECTED_US)),
                         read_owner, context});
  store_then(store, lock_candidates, context);
}

void store_claim(store *store, const job_demand *demand) {
  selection *self =
      store_scratch(store, sizeof *self + (demand->count + demand->extra) * sizeof(pick));
  if (self != NULL) {
    self->demand = *demand;
    /* One stage later, it sees the jobs that this transaction adds. */
    store_then(store, rank_owners, self);
  }
}
