/* What the store needs of a database. The SQL itself is written once, in the common part of
 * SQLite's and PostgreSQL's dialects, with parameters $1, $2... and a function lowdist_now() that
 * gives the database's clock in milliseconds. The SQLite driver leaves out each SQL_SKIP_LOCKED.
 *
 * Queries write `owner || ''` and `status + 0` to hide those columns from the planner, which might
 * otherwise choose their indexes over a better one, such as that of the id. */
#ifndef SERVER_STORE_DRIVER_H
#define SERVER_STORE_DRIVER_H

#include "server/store/store.h"

#include <string.h>

#define SQL_SKIP_LOCKED " FOR UPDATE SKIP LOCKED"

enum { SQL_MAX_VALUES = 20, SQL_MAX_STATEMENTS = 40 };

typedef struct {
  enum { SQL_END, SQL_NULL, SQL_INTEGER, SQL_TEXT, SQL_BLOB } kind;
  int64_t integer;
  const char *data;
  size_t size;
} sql_value;

static inline sql_value sql_integer(int64_t integer) {
  return (sql_value){.kind = SQL_INTEGER, .integer = integer};
}

static inline sql_value sql_size(size_t size) {
  return sql_integer(size < INT64_MAX ? (int64_t)size : INT64_MAX);
}

static inline sql_value sql_text(const char *text) {
  return text == NULL ? (sql_value){.kind = SQL_NULL}
                      : (sql_value){.kind = SQL_TEXT, .data = text, .size = strlen(text)};
}

static inline sql_value sql_blob(span bytes) {
  return bytes.size == 0 ? (sql_value){.kind = SQL_NULL}
                         : (sql_value){.kind = SQL_BLOB, .data = bytes.start, .size = bytes.size};
}

/* Takes one row, whose text is zero-terminated and valid during the call. False if memory is short
 * or the row is damaged. */
typedef bool (*sql_reader)(void *context, const sql_value *columns);

typedef struct {
  const char *text;        /* in static storage: its address names the prepared statement */
  const sql_value *values; /* up to the first SQL_END; NULL for none */
  sql_reader read;         /* or NULL */
  void *context;
} sql_query;

/* The numbers of job_status, for SQL text. */
#define QUEUED "0"
#define RUNNING "1"
#define CANCELLED "3"
_Static_assert(JOB_QUEUED == 0 && JOB_RUNNING == 1 && JOB_SUCCEEDED == 2 && JOB_CANCELLED == 3 &&
                   JOB_FAILED == 4,
               "stored jobs hold these numbers");

#define SQL_VALUES(...) ((const sql_value[]){__VA_ARGS__, {0}})

/* Every function but `close` and `rollback` reports failure through store_fail. */
typedef struct {
  const char *name;
  /* The step from each version of the schema to the next, from 0 to STORE_VERSION. */
  const char *const *migrations;
  const char *begin;
  /* Begins a transaction that no other process's migration overlaps. */
  const char *begin_migration;
  /* Makes sure of a connection, which is cheap if there is one. It writes nothing. */
  void (*connect)(store *store);
  void (*close)(store *store);
  /* Returns the number of rows that came back. */
  size_t (*run)(store *store, const sql_query *query);
  void (*run_script)(store *store, const char *script);
  void (*rollback)(store *store);
  /* The schema's version, 0 if there is no schema yet. */
  int64_t (*version)(store *store);
  /* Sets up a database that has turned out to be ours or empty. May be NULL. */
  void (*adopt)(store *store);
  /* False if `bytes` are known not to fit, or to leave no room for the results of running jobs. */
  bool (*has_room)(store *store, size_t bytes);
  /* Sends text to every listener when the transaction commits. */
  void (*publish)(store *store, const char *notices);
  /* Waits for published text and gives it to store_deliver, or NULL if some may have been lost. */
  void (*listen)(store *store);
} sql_driver;

extern const sql_driver sqlite_driver, postgres_driver;

struct store {
  const sql_driver *driver;
  const store_settings *settings;
  void *connection;    /* the driver's; NULL while there is none */
  bool schema_checked; /* since the connection was made */
  store_status status;
  char error[STORE_ERROR_SIZE];
  const char *prepared[SQL_MAX_STATEMENTS];
  int64_t queued;          /* queued jobs, counted once in a transaction; negative until then */
  size_t bytes_added;      /* in this transaction */
  bool queueing_announced; /* one NOTICE_QUEUED is enough for a transaction */
  buffer notices;          /* of this transaction: for each a kind, an id and a space */
  store_listener listener;
};

/* Keeps the first failure since the call or the transaction began. */
void store_fail(store *store, store_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Starts a call outside a transaction: forgets the last failure and makes sure of a connection. */
void store_start_call(store *store);
/* Runs a query, unless something has failed before. Returns the number of rows. */
size_t store_run(store *store, sql_query query);
/* The first column of the query's last row, or 0. */
int64_t store_run_for_integer(store *store, const char *text, const sql_value *values);
/* Where a query is, or is to be, among the prepared statements. */
size_t store_statement_slot(const store *store, const char *text);
/* Queues a notice for the commit. */
void store_announce(store *store, notice_kind kind, const char *id);
/* Within the transaction, sends its notices to other processes. */
void store_publish_notices(store *store);
/* After the commit, gives them to this connection's listener. */
void store_deliver_own_notices(store *store);
/* Gives published text to the listener, unless it came from this process. */
void store_deliver(store *store, const char *published);

typedef enum { PART_TASK, PART_RESULT } part_kind;

/* Reads the columns kind, start and data of lowdist_parts into a job that knows its sizes. */
bool store_read_part(stored_job *job, const sql_value *columns);
void store_write_parts(store *store, int64_t serial, part_kind kind, span bytes);

#endif
