/* The driver for PostgreSQL, which any number of machines can share. Queries go out in libpq's
 * pipeline mode, so that many share one round trip. */
#include "server/store/driver.h"
#include "server/store/location.h"
#include "server/store/schema.h"

#include <assert.h>
#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>
#include <stdlib.h>

enum { INFERRED_OID = 0, BYTEA_OID = 17, INT8_OID = 20, TEXT_OID = 25, BINARY = 1 };
/* How long the server may say nothing before the connection is given up. A migration builds
 * indexes, which takes time in the number of jobs. */
enum { SILENCE_MS = 10000, MIGRATION_SILENCE_MS = 3600000, LISTEN_MS = 250 };
/* libpq sends by itself from 64 KB on. A batch stays below that, unless it is one large query, and
 * so leaves whole, with the Sync that starts the server's timeout for a frozen client. */
enum { BATCH_BYTES = 56 << 10, QUERY_BYTES = 64, VALUE_BYTES = 16, MOST_AWAITED = 512 };

/* A command that has been sent and not yet answered. */
typedef struct {
  sql_reader read;
  void *context;
  const char **prepares; /* its place among the prepared statements, if it makes one */
} awaited;

typedef struct {
  PGconn *link;
  bool listening;
  size_t batch_bytes, awaited_count;
  awaited awaited[MOST_AWAITED];
} connection;

static PGconn *link_of(const store *store) { return ((connection *)store->connection)->link; }

static void disconnect(store *store) {
  PQfinish(link_of(store));
  free(store->connection);
  store->connection = NULL;
  store->schema_checked = false;
  memset(store->prepared, 0, sizeof store->prepared);
}

static void lose_connection(store *store, const char *why) {
  store_fail(store, STORE_UNAVAILABLE, "%s", why);
  disconnect(store);
}

static void fail(store *store, const PGresult *result) {
  const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  store_status status = STORE_FAILED;
  /* These SQLSTATE classes are transient: 08 is a broken connection, 25 a read-only standby or an
   * ended transaction, 57 a shutdown or a statement's timeout, and 55P03 a lock's. An error with no
   * state is libpq's own. */
  if (state == NULL || strncmp(state, "08", 2) == 0 || strncmp(state, "25", 2) == 0 ||
      strncmp(state, "57", 2) == 0 || strcmp(state, "55P03") == 0) {
    status = STORE_UNAVAILABLE;
  } else if (strcmp(state, "53100") == 0) { /* disk_full */
    status = STORE_FULL;
  }
  store_fail(store, status, "%s", message != NULL ? message : PQresultErrorMessage(result));
}

static bool socket_ready(PGconn *link, short events, int wait_ms) {
  return poll(&(struct pollfd){.fd = PQsocket(link), .events = events}, 1, wait_ms) != 0;
}

/* libpq's blocking calls would wait for ever on a frozen server. */
static bool await_result(store *store) {
  PGconn *link = link_of(store);
  int silence_ms = store->migrating ? MIGRATION_SILENCE_MS : SILENCE_MS;
  for (int unsent; (unsent = PQflush(link)) != 0 || PQisBusy(link);) {
    if (unsent >= 0 && !socket_ready(link, unsent ? POLLIN | POLLOUT : POLLIN, silence_ms)) {
      lose_connection(store, "the database server does not answer");
      return false;
    }
    if (unsent < 0 || !PQconsumeInput(link)) {
      lose_connection(store, PQerrorMessage(link));
      return false;
    }
  }
  return true;
}

static bool read_row(const PGresult *result, int row, const awaited *command) {
  sql_value columns[SQL_MAX_VALUES];
  for (int i = 0; i < PQnfields(result); i++) {
    const char *data = PQgetvalue(result, row, i);
    if (PQgetisnull(result, row, i)) {
      columns[i] = (sql_value){.kind = SQL_NULL};
    } else if (PQftype(result, i) == INT8_OID) {
      uint64_t sent;
      memcpy(&sent, data, sizeof sent);
      columns[i] = sql_integer((int64_t)be64toh(sent));
    } else if (PQftype(result, i) == BYTEA_OID) {
      columns[i] = sql_blob((span){data, (size_t)PQgetlength(result, row, i)});
    } else {
      columns[i] = sql_text(data);
    }
  }
  return command->read(command->context, columns);
}

/* Takes all the answers to the next command. The connection may be gone afterwards. */
static void collect(store *store, awaited command) {
  if (command.read != NULL) {
    PQsetSingleRowMode(link_of(store));
  }
  for (PGresult *result; await_result(store) && (result = PQgetResult(link_of(store))) != NULL;) {
    ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_FATAL_ERROR) {
      fail(store, result);
    }
    if (command.prepares != NULL && status != PGRES_COMMAND_OK) {
      *command.prepares = NULL;
    }
    for (int row = 0; command.read && row < PQntuples(result) && store->status == STORE_OK; row++) {
      if (!read_row(result, row, &command)) {
        store_fail(store, STORE_FAILED, "a row is damaged, or memory is short");
      }
    }
    PQclear(result);
  }
  if (store->connection != NULL && store->status == STORE_UNAVAILABLE) {
    disconnect(store);
  }
}

static void run_script(store *store, const char *script) {
  if (PQsendQuery(link_of(store), script)) {
    collect(store, (awaited){0});
  } else {
    lose_connection(store, PQerrorMessage(link_of(store)));
  }
}

static void receive(store *store) {
  connection *connection = store->connection;
  size_t count = connection->awaited_count;
  connection->awaited_count = connection->batch_bytes = 0;
  if (count == 0) {
    return;
  }
  if (!PQpipelineSync(connection->link)) {
    lose_connection(store, PQerrorMessage(connection->link));
  }
  for (size_t i = 0; i < count && store->connection != NULL; i++) {
    collect(store, connection->awaited[i]);
  }
  if (store->connection == NULL || !await_result(store)) {
    return;
  }
  PGresult *last = PQgetResult(connection->link);
  bool in_step = PQresultStatus(last) == PGRES_PIPELINE_SYNC;
  PQclear(last);
  if (!in_step || !PQexitPipelineMode(connection->link)) {
    lose_connection(store, "the database server broke off its answer");
  }
}

/* The server infers the type of a blob or a NULL from the statement. */
static Oid type_of(const sql_value *value) {
  if (value->kind == SQL_INTEGER) {
    return INT8_OID;
  }
  return value->kind == SQL_TEXT ? TEXT_OID : INFERRED_OID;
}

static bool append_to_pipeline(store *store, const sql_query *query) {
  connection *connection = store->connection;
  Oid types[SQL_MAX_VALUES];
  const char *data[SQL_MAX_VALUES];
  int sizes[SQL_MAX_VALUES], formats[SQL_MAX_VALUES], count = 0;
  uint64_t integers[SQL_MAX_VALUES];
  for (; query->values != NULL && query->values[count].kind != SQL_END; count++) {
    const sql_value *value = &query->values[count];
    bool integer = value->kind == SQL_INTEGER;
    integers[count] = htobe64((uint64_t)value->integer);
    types[count] = type_of(value);
    data[count] = integer ? (const char *)&integers[count] : value->data;
    sizes[count] = integer ? (int)sizeof integers[0] : (int)value->size;
    formats[count] = BINARY;
    if (value->kind == SQL_NULL) {
      data[count] = NULL;
    }
  }
  size_t slot = store_statement_slot(store, query->text);
  char name[24];
  snprintf(name, sizeof name, "lowdist_%zu", slot);
  assert(connection->awaited_count + 2 <= MOST_AWAITED);
  if (!PQenterPipelineMode(connection->link)) {
    return false;
  }
  if (store->prepared[slot] == NULL) {
    if (!PQsendPrepare(connection->link, name, query->text, count, types)) {
      return false;
    }
    store->prepared[slot] = query->text;
    connection->awaited[connection->awaited_count++] =
        (awaited){.prepares = &store->prepared[slot]};
  }
  connection->awaited[connection->awaited_count++] = (awaited){query->read, query->context, NULL};
  return PQsendQueryPrepared(connection->link, name, count, data, sizes, formats, BINARY);
}

static size_t bytes_of(const sql_query *query) {
  size_t bytes = QUERY_BYTES;
  for (const sql_value *value = query->values; value != NULL && value->kind != SQL_END; value++) {
    bytes += VALUE_BYTES + value->size;
  }
  return bytes;
}

static void send_query(store *store, const sql_query *query) {
  connection *connection = store->connection;
  size_t bytes = bytes_of(query);
  if (connection->batch_bytes + bytes > BATCH_BYTES ||
      connection->awaited_count + 2 > MOST_AWAITED) {
    receive(store);
  }
  if (store->connection == NULL || store->status != STORE_OK) {
    return;
  }
  connection->batch_bytes += bytes;
  if (!append_to_pipeline(store, query)) {
    lose_connection(store, PQerrorMessage(connection->link));
  } else if (bytes > BATCH_BYTES) {
    receive(store);
  }
}

static void ignore_message(void *context, const char *message) {
  (void)context;
  (void)message;
}

static void configure(store *store) {
  run_script(store,
             /* Every query has an index. A prepared plan that was made while the table was
              * empty would scan it instead, and would be kept as the table grows. */
             "SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off;"
             "SET enable_hashjoin = off; SET enable_mergejoin = off;"
             /* Planning a query anew each time would take longer than running it. */
             "SET plan_cache_mode = force_generic_plan;"
             "SET default_transaction_isolation = 'read committed';"
             /* A frozen process must not keep its row locks. */
             "SET idle_in_transaction_session_timeout = '4s'; SET tcp_user_timeout = '10s';"
             /* The server must give a statement up before this side does, or it stays behind. */
             "SET lock_timeout = '5s'; SET statement_timeout = '9s';"
             /* A job is acknowledged after its commit, which must therefore be on disk. */
             "SELECT set_config('synchronous_commit', 'on', false)"
             " WHERE current_setting('synchronous_commit') = 'off'");
}

/* A server that has restarted has closed the old socket, but libpq notices only when it reads. */
static bool still_connected(PGconn *link) {
  while (socket_ready(link, POLLIN, 0)) {
    if (!PQconsumeInput(link)) {
      return false;
    }
  }
  return PQstatus(link) == CONNECTION_OK;
}

/* A setting that libpq itself rejects, only when it connects. Its message quotes the value. */
static bool setting_was_refused(const PGconn *link) {
  const char *message = PQerrorMessage(link);
  return strncmp(message, "invalid ", strlen("invalid ")) == 0 ||
         strstr(message, "invalid integer value") != NULL ||
         strstr(message, "invalid port number") != NULL ||
         strstr(message, "could not match") != NULL ||
         strstr(message, "could not parse network address") != NULL ||
         strstr(message, "definition of service") != NULL;
}

/* A wrong password, role or database, which no waiting cures. libpq does not give the SQLSTATE of a
 * failed connection, so this looks at the message. If the server speaks another language, the
 * failure counts as an outage and is retried. */
static bool login_was_refused(const PGconn *link) {
  const char *message = PQerrorMessage(link);
  return PQconnectionNeedsPassword(link) || strstr(message, "authentication failed") != NULL ||
         strstr(message, "does not exist") != NULL || strstr(message, "pg_hba.conf") != NULL;
}

static void fail_to_connect(store *store, const PGconn *link) {
  if (setting_was_refused(link)) {
    store_fail(store, STORE_REFUSED,
               "a setting is malformed, such as the port or sslmode, here or in a PG variable. It "
               "is not quoted, as it may be part of a password; psql will name it");
  } else {
    store_fail(store, login_was_refused(link) ? STORE_REFUSED : STORE_UNAVAILABLE, "%s",
               PQerrorMessage(link));
  }
}

static void connect_to_server(store *store) {
  if (store->connection != NULL) {
    if (still_connected(link_of(store))) {
      return;
    }
    disconnect(store);
  }
  const char *fault = location_postgres_fault(store->settings->location);
  if (fault != NULL) {
    store_fail(store, STORE_REFUSED, "%s", fault);
    return;
  }
  connection *connection = store->connection = calloc(1, sizeof *connection);
  if (connection == NULL) {
    store_fail(store, STORE_FAILED, "out of memory");
    return;
  }
  /* The location comes last, so that it can overrule the rest. Of several hosts, libpq would take
   * the first that answers, even a standby. */
  const char *names[] = {"fallback_application_name", "connect_timeout", "target_session_attrs",
                         "dbname", NULL};
  const char *values[] = {"lowdist", "3", "read-write", store->settings->location, NULL};
  connection->link = PQconnectdbParams(names, values, true);
  if (PQstatus(connection->link) != CONNECTION_OK || PQsetnonblocking(connection->link, 1) != 0) {
    fail_to_connect(store, connection->link);
    disconnect(store);
    return;
  }
  PQsetNoticeProcessor(connection->link, ignore_message, NULL);
  configure(store);
  if (store->status != STORE_OK && store->connection != NULL) {
    disconnect(store);
  }
}

static void rollback(store *store) { run_script(store, "ROLLBACK"); }

static int64_t version(store *store) {
  /* Not to_regclass: its cache can miss a table that was made while this process waited. */
  static const char *const tables = "SELECT count(*) FROM pg_tables WHERE tablename = "
                                    "'lowdist_schema' AND schemaname = current_schema()";
  return store_run_for_integer(store, tables, NULL) == 0
             ? 0
             : store_run_for_integer(store, "SELECT max(version) FROM lowdist_schema", NULL);
}

/* The server's disk cannot be seen from here: a write that does not fit fails by itself. */
static bool has_room(store *store, size_t bytes) {
  (void)store;
  (void)bytes;
  return true;
}

static void publish(store *store, const char *notices) {
  store_send(store, (sql_query){.text = "SELECT pg_notify('lowdist', $1)",
                                .values = SQL_VALUES(sql_text(notices))});
}

static bool deliver_notices(store *store) {
  bool any = false;
  for (PGnotify *notice; (notice = PQnotifies(link_of(store))) != NULL; any = true) {
    store_deliver(store, notice->extra);
    PQfreemem(notice);
  }
  return any;
}

static void listen_for_notices(store *store) {
  connection *connection = store->connection;
  if (!connection->listening) {
    run_script(store, "LISTEN lowdist");
    if (store->status == STORE_OK) {
      connection->listening = true;
      store_deliver(store, NULL); /* notices from before the LISTEN were missed */
    }
    return;
  }
  if (deliver_notices(store)) {
    return;
  }
  if (!socket_ready(connection->link, POLLIN, LISTEN_MS)) {
    run_script(store, ";"); /* silence may also mean that the server is gone */
  } else if (!still_connected(connection->link)) {
    lose_connection(store, PQerrorMessage(connection->link));
  }
  if (store->connection != NULL) {
    deliver_notices(store);
  }
}

static const char *const migrations[STORE_VERSION] = {
    SCHEMA_1("BIGINT GENERATED ALWAYS AS IDENTITY", "BYTEA") //
    "ALTER TABLE lowdist_parts ALTER data SET STORAGE EXTERNAL;"
    "CREATE FUNCTION lowdist_now() RETURNS BIGINT LANGUAGE sql STABLE"
    "  AS 'SELECT (extract(epoch FROM statement_timestamp()) * 1000)::BIGINT';"
    "CREATE TABLE lowdist_schema (version BIGINT NOT NULL);"
    "INSERT INTO lowdist_schema VALUES (1)",
    SCHEMA_2 "UPDATE lowdist_schema SET version = 2",
};

const sql_driver postgres_driver = {
    .name = "postgresql",
    .migrations = migrations,
    .begin = "BEGIN",
    .skip_flush = "SET LOCAL synchronous_commit = off",
    /* The lock's number is arbitrary: it is "lowd" in ASCII. */
    .begin_migration =
        "BEGIN; SET LOCAL statement_timeout = 0; SELECT pg_advisory_xact_lock(1819244388)",
    .connect = connect_to_server,
    .close = disconnect,
    .send = send_query,
    .receive = receive,
    .run_script = run_script,
    .rollback = rollback,
    .version = version,
    .has_room = has_room,
    .publish = publish,
    .listen = listen_for_notices,
};
