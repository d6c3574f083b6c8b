/* The driver for a SQLite file, which the processes of one machine can share. */
#include "server/base/clock.h"
#include "server/store/driver.h"
#include "server/store/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define APPLICATION_ID 1819244388 /* "lowd" */
#define QUOTED(number) #number
#define TEXT_OF(number) QUOTED(number)

enum { BUSY_MS = 10000, POLL_MS = 20, PAGE_BYTES = 4096 };
enum { RESERVE_BYTES = 64 << 20, CHECKPOINT_BYTES = 16 << 20 };
enum { QUICK_TRIES = 100, QUICK_PAUSE_US = 200, SLOW_PAUSE_US = 2000 };
enum { KEPT_NOTICES = 1000, TRIM_NOTICES_EVERY = 100 };

typedef struct {
  sqlite3 *database;
  sqlite3_stmt *statements[SQL_MAX_STATEMENTS];
  int64_t busy_since;
  bool listening;
  int64_t last_notice;
} connection;

static void fail(store *store, int code) {
  sqlite3 *database = ((connection *)store->connection)->database;
  /* SQLite does not keep the errno of a failed commit, so it is read here. The functions that run
   * SQL clear it first. */
  int cause = errno;
  code &= 0xff; /* the primary part of an extended code */
  bool by_system = code == SQLITE_IOERR || code == SQLITE_CANTOPEN;
  store_status status = STORE_FAILED;
  if (code == SQLITE_FULL ||
      (by_system && (cause == ENOSPC || cause == EDQUOT || cause == EFBIG))) {
    status = STORE_FULL;
  } else if (code == SQLITE_BUSY || code == SQLITE_PROTOCOL) {
    status = STORE_UNAVAILABLE;
  } else if (code == SQLITE_NOTADB) {
    status = STORE_REFUSED;
  }
  by_system = by_system && cause != 0;
  store_fail(store, status, "%s%s%s", sqlite3_errmsg(database), by_system ? ": " : "",
             by_system ? strerror(cause) : "");
}

/* SQLite's own busy handler backs off to 100 ms between tries, and so seldom gets the lock beside
 * another process that writes all the time. */
static int wait_for_lock(void *context, int tries) {
  connection *connection = context;
  if (tries == 0) {
    connection->busy_since = clock_steady_ms();
  }
  usleep(tries < QUICK_TRIES ? QUICK_PAUSE_US : SLOW_PAUSE_US);
  return clock_steady_ms() - connection->busy_since < BUSY_MS;
}

static void now_function(sqlite3_context *call, int count, sqlite3_value **values) {
  (void)count;
  (void)values;
  sqlite3_result_int64(call, clock_wall_ms());
}

static void run_script(store *store, const char *script) {
  errno = 0;
  int code = sqlite3_exec(((connection *)store->connection)->database, script, NULL, NULL, NULL);
  if (code != SQLITE_OK) {
    fail(store, code);
  }
}

static void close_file(store *store) {
  connection *connection = store->connection;
  for (size_t i = 0; i < SQL_MAX_STATEMENTS; i++) {
    sqlite3_finalize(connection->statements[i]);
    store->prepared[i] = NULL;
  }
  /* Closing would copy the write-ahead log into the file, and a refused store must stay as it
   * is. */
  sqlite3_db_config(connection->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE,
                    store->status == STORE_REFUSED, NULL);
  sqlite3_close(connection->database);
  free(connection);
  store->connection = NULL;
}

/* The disk's size over `divisor`, up to `most`, so that a small disk gets a small write-ahead log
 * and a small reserve. */
static uint64_t share_of_disk(const struct statvfs *disk, uint64_t most, unsigned divisor) {
  uint64_t share = (uint64_t)disk->f_blocks * disk->f_frsize / divisor;
  return share < most ? share : most;
}

static void configure(store *store) {
  connection *connection = store->connection;
  sqlite3_busy_handler(connection->database, wait_for_lock, connection);
  sqlite3_create_function(connection->database, "lowdist_now", 0, SQLITE_UTF8, NULL, now_function,
                          NULL, NULL);
  struct statvfs disk;
  bool known = statvfs(store->settings->location, &disk) == 0 && disk.f_blocks > 0;
  uint64_t log_bytes = known ? share_of_disk(&disk, CHECKPOINT_BYTES, 16) : CHECKPOINT_BYTES;
  char script[256];
  snprintf(script, sizeof script,
           "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = FAST;"
           "PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = %d;"
           "PRAGMA journal_size_limit = %d",
           (int)(log_bytes / PAGE_BYTES), (int)(2 * log_bytes));
  run_script(store, script);
}

static void open_file(store *store) {
  if (store->connection != NULL) {
    return;
  }
  const char *path = store->settings->location;
  if (!store_location_is_file(path)) {
    store_fail(store, STORE_REFUSED,
               "give the path of a file, a postgresql:// URL, or libpq's \"host=... dbname=...\". "
               "If it is a path, start it with ./");
    return;
  }
  connection *connection = store->connection = calloc(1, sizeof *connection);
  if (connection == NULL) {
    store_fail(store, STORE_FAILED, "out of memory");
    return;
  }
  int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
  int code = sqlite3_open_v2(path, &connection->database, flags, NULL);
  if (code == SQLITE_OK) {
    configure(store);
  } else {
    fail(store, code);
  }
  if (store->status != STORE_OK) {
    close_file(store);
  }
}

/* SQLite takes $1 for a name, and numbers names in the order in which they appear, so each $
 * becomes a ?. Row locks are blanked out: SQLite has none, as it allows one writer at a time. */
static int prepare(connection *connection, const char *text, sqlite3_stmt **statement) {
  char *own = strdup(text);
  if (own == NULL) {
    return SQLITE_NOMEM;
  }
  for (char *at = own; (at = strchr(at, '$')) != NULL;) {
    *at = '?';
  }
  for (char *at = own; (at = strstr(at, SQL_SKIP_LOCKED)) != NULL;) {
    memset(at, ' ', strlen(SQL_SKIP_LOCKED));
  }
  int code =
      sqlite3_prepare_v3(connection->database, own, -1, SQLITE_PREPARE_PERSISTENT, statement, NULL);
  free(own);
  return code;
}

static int bind(sqlite3_stmt *statement, int number, const sql_value *value) {
  switch (value->kind) {
  case SQL_INTEGER:
    return sqlite3_bind_int64(statement, number, value->integer);
  case SQL_TEXT:
    return sqlite3_bind_text(statement, number, value->data, (int)value->size, SQLITE_STATIC);
  case SQL_BLOB:
    return sqlite3_bind_blob64(statement, number, value->data, value->size, SQLITE_STATIC);
  default:
    return sqlite3_bind_null(statement, number);
  }
}

static bool read_row(sqlite3_stmt *statement, const sql_query *query) {
  sql_value columns[SQL_MAX_VALUES];
  for (int i = 0; i < sqlite3_column_count(statement); i++) {
    int type = sqlite3_column_type(statement, i);
    columns[i] = (sql_value){.kind = SQL_NULL};
    if (type == SQLITE_INTEGER) {
      columns[i] = sql_integer(sqlite3_column_int64(statement, i));
    } else if (type == SQLITE_TEXT) {
      columns[i] = sql_text((const char *)sqlite3_column_text(statement, i));
    } else if (type == SQLITE_BLOB) {
      const char *data = sqlite3_column_blob(statement, i);
      columns[i] = sql_blob((span){data, (size_t)sqlite3_column_bytes(statement, i)});
    }
  }
  return query->read(query->context, columns);
}

static void run(store *store, const sql_query *query) {
  connection *connection = store->connection;
  size_t slot = store_statement_slot(store, query->text);
  int code = SQLITE_OK;
  errno = 0;
  if (store->prepared[slot] == NULL) {
    code = prepare(connection, query->text, &connection->statements[slot]);
    store->prepared[slot] = code == SQLITE_OK ? query->text : NULL;
  }
  sqlite3_stmt *statement = connection->statements[slot];
  for (int i = 0; code == SQLITE_OK && query->values && query->values[i].kind != SQL_END; i++) {
    code = bind(statement, i + 1, &query->values[i]);
  }
  if (code == SQLITE_OK) {
    code = sqlite3_step(statement);
  }
  while (code == SQLITE_ROW) {
    if (query->read != NULL && !read_row(statement, query)) {
      store_fail(store, STORE_FAILED, "a row is damaged, or memory is short");
      break;
    }
    code = sqlite3_step(statement);
  }
  if (code != SQLITE_DONE) {
    fail(store, code);
  }
  sqlite3_reset(statement);
}

static void rollback(store *store) {
  sqlite3 *database = ((connection *)store->connection)->database;
  sqlite3_exec(database, "ROLLBACK", NULL, NULL, NULL);
  if (store->status == STORE_FULL) {
    /* Truncating the write-ahead log gives room back. The busy handler is off meanwhile, so that
     * readers are not waited for: the next failure tries again. */
    sqlite3_busy_handler(database, NULL, NULL);
    sqlite3_wal_checkpoint_v2(database, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_handler(database, wait_for_lock, store->connection);
  }
}

static int64_t version(store *store) {
  static const char *const foreign = "SELECT count(*) FROM sqlite_schema, pragma_application_id"
                                     " WHERE application_id <> " TEXT_OF(APPLICATION_ID);
  int64_t found = store_run_for_integer(store, "PRAGMA user_version", NULL);
  if (found <= STORE_VERSION && store_run_for_integer(store, foreign, NULL) > 0) {
    store_fail(store, STORE_REFUSED, "the file is the database of some other program");
  }
  return found;
}

/* Turns the write-ahead log on. This is done for every connection, not only for a new file, because
 * a backup made by VACUUM INTO has it turned off. */
static void adopt(store *store) {
  /* The busy handler is not called if another process is changing the mode too, so retry here. */
  int64_t deadline = clock_steady_ms() + BUSY_MS;
  run_script(store, "PRAGMA journal_mode = WAL");
  while (store->status == STORE_UNAVAILABLE && clock_steady_ms() < deadline) {
    store->status = STORE_OK;
    clock_sleep_ms(1);
    run_script(store, "PRAGMA journal_mode = WAL");
  }
}

/* New bytes are written twice: to the write-ahead log, and then to the file. So two halves must
 * fit, each with half of the reserve. The log's half needs free disk, while the file's may also use
 * the pages that deleted jobs have left. */
static bool has_room(store *store, size_t bytes) {
  struct statvfs disk;
  if (statvfs(store->settings->location, &disk) != 0 || disk.f_blocks == 0) {
    return true;
  }
  uint64_t available = (uint64_t)disk.f_bavail * disk.f_frsize;
  uint64_t half = bytes + share_of_disk(&disk, RESERVE_BYTES, 4) / 2;
  if (available >= 2 * half) {
    return true;
  }
  uint64_t reusable =
      (uint64_t)store_run_for_integer(store, "PRAGMA freelist_count", NULL) * PAGE_BYTES;
  return available >= half && available + reusable >= 2 * half;
}

/* SQLite has no notifications, so notices go into a table that the other processes poll. One that
 * falls over KEPT_NOTICES rows behind may see a gap in the serials, which means NOTICE_LOST. */
static void publish(store *store, const char *notices) {
  store_run(store, (sql_query){.text = "INSERT INTO lowdist_notices (notices) VALUES ($1)",
                               .values = SQL_VALUES(sql_text(notices))});
  int64_t serial = sqlite3_last_insert_rowid(((connection *)store->connection)->database);
  if (serial % TRIM_NOTICES_EVERY == 0) {
    store_run(store, (sql_query){.text = "DELETE FROM lowdist_notices WHERE serial <= $1",
                                 .values = SQL_VALUES(sql_integer(serial - KEPT_NOTICES))});
  }
}

static bool read_notices(void *context, const sql_value *columns) {
  store *store = context;
  connection *connection = store->connection;
  bool gap = columns[0].integer != connection->last_notice + 1;
  connection->last_notice = columns[0].integer;
  store_deliver(store, gap ? NULL : columns[1].data);
  return true;
}

static void listen_for_notices(store *store) {
  connection *connection = store->connection;
  if (!connection->listening) {
    connection->last_notice =
        store_run_for_integer(store, "SELECT max(serial) FROM lowdist_notices", NULL);
    connection->listening = store->status == STORE_OK;
    store_deliver(store, NULL);
    return;
  }
  clock_sleep_ms(POLL_MS);
  store_run(store,
            (sql_query){"SELECT serial, notices FROM lowdist_notices WHERE serial > $1 ORDER BY 1",
                        SQL_VALUES(sql_integer(connection->last_notice)), read_notices, store});
}

static const char *const migrations[STORE_VERSION] = {
    SCHEMA_1("INTEGER", "BLOB") //
    "CREATE TABLE lowdist_notices (serial INTEGER PRIMARY KEY, notices TEXT NOT NULL);"
    "PRAGMA application_id = " TEXT_OF(APPLICATION_ID) "; PRAGMA user_version = 1",
    SCHEMA_2 "PRAGMA user_version = 2",
};

const sql_driver sqlite_driver = {
    .name = "sqlite",
    .migrations = migrations,
    .begin = "BEGIN IMMEDIATE",
    .begin_migration = "BEGIN IMMEDIATE",
    .connect = open_file,
    .close = close_file,
    .send = run,
    .run_script = run_script,
    .rollback = rollback,
    .version = version,
    .adopt = adopt,
    .has_room = has_room,
    .publish = publish,
    .listen = listen_for_notices,
};
