/* What the store needs of a database. The SQL itself is written once, in the common part of
 * SQLite's and PostgreSQL's dialects, with parameters $1, $2... and a function lowdist_now() that
 * gives the database's clock in milliseconds. The SQLite driver leaves out each SQL_SKIP_LOCKED.
 *
 * Queries write `owner || ''` and `status + 0` to hide those columns from the planner, which might
 * otherwise choose their indexes over a better one, such as that of the id. The index
 * of each owner's queue is made of those very expressions, so no other serves QUEUED_BY. */
#ifndef SERVER_STORE_DRIVER_H
#define SERVER_STORE_DRIVER_H

#include "server/store/store.h"

#include <stdio.h>
#include <string.h>

#define SQL_SKIP_LOCKED " FOR UPDATE SKIP LOCKED"

enum { SQL_MAX_VALUES = 24, SQL_MAX_STATEMENTS = 64 };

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

/* Takes one row, whose text is zero-terminated and valid during the call. It may not send a query.
 * False if memory is short or the row is damaged. */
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
#define FAILED "4"
_Static_assert(JOB_QUEUED == 0 && JOB_RUNNING == 1 && JOB_SUCCEEDED == 2 && JOB_CANCELLED == 3 &&
                   JOB_FAILED == 4,
               "stored jobs hold these numbers");

/* A condition as a column. PostgreSQL's booleans and plain integers are no sql_value. */
#define AS_NUMBER(condition) "CAST(CASE WHEN " condition " THEN 1 ELSE 0 END AS BIGINT)"
#define HAS_CALLBACK AS_NUMBER("callback_due IS NOT NULL")
#define IS_QUEUED "status + 0 = " QUEUED
#define QUEUED_BY(owner) IS_QUEUED " AND owner || '' = " owner

#define SQL_VALUES(...) ((const sql_value[]){__VA_ARGS__, {0}})

/* Every function but `close` and `rollback` reports failure through store_fail. */
typedef struct {
  const char *name;
  /* The step from each version of the schema to the next, from 0 to STORE_VERSION. */
  const char *const *migrations;
  const char *begin;
  const char *skip_flush; /* may be NULL */
  /* Begins a transaction that no other process's migration overlaps. */
  const char *begin_migration;
  /* Makes sure of a connection, which is cheap if there is one. It writes nothing. */
  void (*connect)(store *store);
  void (*close)(store *store);
  /* Runs a query, now or later but in the order of sending. It is done with the values. */
  void (*send)(store *store, const sql_query *query);
  /* Waits until all that was sent has been answered and read. May be NULL if `send` does. */
  void (*receive)(store *store);
  /* Only while nothing is unanswered. */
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

/* An owner's figures in one transaction. */
typedef struct tally {
  struct tally *next;
  const char *owner;
  bool counted; /* `queued` is known, or has been asked for */
  int64_t queued;
  int64_t used_us; /* still to be stored */
} tally;

/* What a transaction holds beside the database's own. It starts from zero. */
typedef struct {
  buffer steps;   /* of the next stage */
  bool stepping;  /* a stage is running */
  buffer scratch; /* pointers to free */
  tally all, *tallies;
  size_t unconfirmed; /* jobs that are being inserted, and may yet lose to another's key */
  size_t bytes_added;
  bool queueing_announced; /* one NOTICE_QUEUED is enough */
  buffer notices;          /* for each a kind, an id and a space */
} transaction;

struct store {
  const sql_driver *driver;
  const store_settings *settings;
  void *connection;    /* the driver's; NULL while there is none */
  bool schema_checked; /* since the connection was made */
  bool migrating;
  store_status status;
  char error[STORE_ERROR_SIZE];
  const char *prepared[SQL_MAX_STATEMENTS];
  transaction open;
  store_listener listener;
};

/* Keeps the first failure since the call or the transaction began. */
void store_fail(store *store, store_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Starts a call outside a transaction: forgets the last failure and makes sure of a connection. */
void store_start_call(store *store);

/* A batched call works in stages: it sends queries, and names a step that goes on from their
 * answers. The steps of all calls take turns, so each stage costs one round trip for them all. */
typedef void store_step(store *store, void *context);

/* Sends a query, unless something has failed before. Its context must last until the commit. */
void store_send(store *store, sql_query query);
/* Runs `step` when all that was sent so far has been read, unless something fails first. */
void store_then(store *store, store_step *step, void *context);
/* Zeroed memory that lasts as long as the transaction. NULL, and a failure, if there is none. */
void *store_scratch(store *store, size_t size);
/* NULL after a failure. The owner's text must last as long as the transaction. */
tally *store_tally(store *store, const char *owner);
/* A reader that stores the first column in an int64_t. */
bool sql_read_integer(void *context, const sql_value *columns);
/* Copies a column of text into an array, cut to fit. */
#define SQL_COPY_TEXT(array, column) snprintf(array, sizeof(array), "%s", (column).data)

/* Completes the batched calls so far, and then runs a query. Returns the number of rows. */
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
/* Announces a job's end, and that its callback is due if it has one. */
void store_announce_end(store *store, const char *id, bool has_callback);

/* The store keeps these numbers. */
typedef enum { PART_TASK, PART_RESULT, PART_PROOF, PART_ORIGIN } part_kind;

#define SQL_PART_TASK "0"
#define SQL_PART_RESULT "1"
#define SQL_PART_PROOF "2"

/* Reads the columns kind, start and data of lowdist_parts into a job that knows its sizes. */
bool store_read_part(stored_job *job, const sql_value *columns);
void store_write_parts(store *store, int64_t serial, part_kind kind, span bytes);

#endif
