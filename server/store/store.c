/* Connections, migrations and transactions. */
#include "server/store/driver.h"
#include "server/store/location.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>

typedef struct {
  store_step *run;
  void *context;
} pending_step;

store *store_new(const store_settings *settings) {
  store *store = calloc(1, sizeof *store);
  if (store != NULL) {
    store->driver = location_is_postgres(settings->location) ? &postgres_driver : &sqlite_driver;
    store->settings = settings;
  }
  return store;
}

void store_free(store *store) {
  if (store == NULL) {
    return;
  }
  if (store->connection != NULL) {
    store->driver->close(store);
  }
  free(store);
}

const char *store_error(const store *store) { return store->error; }

const char *store_kind(const store *store) { return store->driver->name; }

bool store_is_remote(const store *store) { return store->driver->receive != NULL; }

void store_fail(store *store, store_status status, const char *format, ...) {
  if (store->status != STORE_OK) {
    return;
  }
  store->status = status;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(store->error, sizeof store->error, format, arguments);
  va_end(arguments);
  store->error[strcspn(store->error, "\n")] = '\0';
}

static void run_script(store *store, const char *script) {
  if (store->status == STORE_OK) {
    store->driver->run_script(store, script);
  }
}

/* Also after a failure, since the driver must forget the queries' contexts. */
static void receive(store *store) {
  if (store->connection != NULL && store->driver->receive != NULL) {
    store->driver->receive(store);
  }
}

static store_status end_transaction(store *store) {
  store_send(store, (sql_query){.text = "COMMIT"});
  receive(store);
  if (store->status != STORE_OK && store->connection != NULL) {
    store->driver->rollback(store);
  }
  return store->status;
}

static int64_t checked_version(store *store) {
  int64_t version = store->driver->version(store);
  if (version > STORE_VERSION || version < 0) {
    store_fail(store, STORE_REFUSED,
               "the store has schema version %lld, from a newer lowdist; this one knows up to "
               "version %d and has left it untouched",
               (long long)version, STORE_VERSION);
  }
  return version;
}

static void migrate(store *store) {
  int64_t found = checked_version(store);
  if (store->status == STORE_OK && store->driver->adopt != NULL) {
    store->driver->adopt(store);
  }
  if (found == STORE_VERSION || store->status != STORE_OK) {
    return;
  }
  store->migrating = true;
  run_script(store, store->driver->begin_migration);
  /* Another process may have gone first. */
  for (int64_t step = checked_version(store); step < STORE_VERSION && store->status == STORE_OK;) {
    run_script(store, store->driver->migrations[step++]);
  }
  end_transaction(store);
  store->migrating = false;
}

void store_start_call(store *store) {
  store->status = STORE_OK;
  store->driver->connect(store);
  if (store->status == STORE_OK && !store->schema_checked) {
    migrate(store);
    store->schema_checked = store->status == STORE_OK;
  }
}

store_status store_connect(store *store) {
  store_start_call(store);
  return store->status;
}

void store_begin(store *store) {
  store_start_call(store);
  store_send(store, (sql_query){.text = store->driver->begin});
}

void store_skip_flush(store *store) {
  if (store->driver->skip_flush != NULL) {
    store_send(store, (sql_query){.text = store->driver->skip_flush});
  }
}

void store_send(store *store, sql_query query) {
  if (store->status == STORE_OK) {
    store->driver->send(store, &query);
  }
}

void store_then(store *store, store_step *step, void *context) {
  buffer_add(&store->open.steps, &(pending_step){step, context}, sizeof(pending_step));
  if (store->open.steps.failed) {
    store_fail(store, STORE_FAILED, "out of memory");
  }
}

/* The last stage's queries stay unanswered, so that they travel with whatever comes next. */
static void run_steps(store *store) {
  transaction *open = &store->open;
  if (open->stepping) {
    return;
  }
  open->stepping = true;
  while (open->steps.size > 0) {
    buffer stage = open->steps;
    open->steps = (buffer){0};
    receive(store);
    for (size_t at = 0; at < stage.size && store->status == STORE_OK; at += sizeof(pending_step)) {
      pending_step step;
      memcpy(&step, stage.data + at, sizeof step);
      step.run(store, step.context);
    }
    buffer_free(&stage);
  }
  open->stepping = false;
}

void store_settle(store *store) {
  run_steps(store);
  receive(store);
}

void *store_scratch(store *store, size_t size) {
  void *memory = buffer_reserve(&store->open.scratch, sizeof memory) ? calloc(1, size) : NULL;
  if (memory == NULL) {
    store_fail(store, STORE_FAILED, "out of memory");
    return NULL;
  }
  buffer_add(&store->open.scratch, (const void *)&memory, sizeof memory);
  return memory;
}

tally *store_tally(store *store, const char *owner) {
  tally *found = store->open.tallies;
  while (found != NULL && strcmp(found->owner, owner) != 0) {
    found = found->next;
  }
  if (found == NULL && (found = store_scratch(store, sizeof *found)) != NULL) {
    *found = (tally){.next = store->open.tallies, .owner = owner};
    store->open.tallies = found;
  }
  return found;
}

static void forget_transaction(transaction *open) {
  for (size_t at = 0; at < open->scratch.size; at += sizeof(void *)) {
    void *memory;
    memcpy((void *)&memory, open->scratch.data + at, sizeof memory);
    free(memory);
  }
  buffer_free(&open->scratch);
  buffer_free(&open->steps);
  buffer_free(&open->notices);
  *open = (transaction){0};
}

store_status store_commit(store *store) {
  run_steps(store);
  store_publish_notices(store);
  if (end_transaction(store) == STORE_OK) {
    store_deliver_own_notices(store);
  }
  forget_transaction(&store->open);
  return store->status;
}

typedef struct {
  const sql_query *query;
  size_t rows;
} row_counter;

static bool count_row(void *context, const sql_value *columns) {
  row_counter *counter = context;
  counter->rows++;
  return counter->query->read == NULL || counter->query->read(counter->query->context, columns);
}

size_t store_run(store *store, sql_query query) {
  row_counter counter = {.query = &query};
  run_steps(store);
  store_send(store, (sql_query){query.text, query.values, count_row, &counter});
  receive(store);
  return counter.rows;
}

bool sql_read_integer(void *context, const sql_value *columns) {
  *(int64_t *)context = columns[0].integer;
  return true;
}

int64_t store_run_for_integer(store *store, const char *text, const sql_value *values) {
  int64_t integer = 0;
  store_run(store, (sql_query){text, values, sql_read_integer, &integer});
  return integer;
}

size_t store_statement_slot(const store *store, const char *text) {
  size_t slot = 0;
  while (store->prepared[slot] != NULL && store->prepared[slot] != text) {
    slot++;
  }
  assert(slot < SQL_MAX_STATEMENTS - 1);
  return slot;
}
