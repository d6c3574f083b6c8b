/* Callbacks that are due. Their state lies in the job's row, so whatever ends a job makes its
 * callback due in the same write. */
#include "server/store/driver.h"

/* Only the latest try of a pending callback may put it off. */
#define WHERE_LATEST " WHERE id = $1 AND callback_tries = $2 AND callback_due + 0 IS NOT NULL"
#define TRY_VALUES(try) sql_text((try)->id), sql_integer((try)->number)

static bool read_due(void *context, const sql_value *columns) {
  callback_demand *demand = context;
  callback_try *try = &demand->tries[demand->count++];
  SQL_COPY_TEXT(try->id, columns[0]);
  SQL_COPY_TEXT(try->owner, columns[1]);
  try->number = columns[2].integer + 1;
  return true;
}

static void begin_tries(store *store, void *context) {
  static const char *const text =
      "UPDATE lowdist_jobs SET callback_tries = $2, callback_tried_at = lowdist_now(),"
      " callback_due = lowdist_now() + $3 WHERE id = $1";
  const callback_demand *demand = context;
  for (size_t i = 0; i < demand->count; i++) {
    store_send(store, (sql_query){.text = text,
                                  .values = SQL_VALUES(TRY_VALUES(&demand->tries[i]),
                                                       sql_integer(store->settings->lease_ms))});
  }
}

void store_claim_callbacks(store *store, callback_demand *demand) {
  static const char *const text =
      "SELECT id, owner, callback_tries FROM lowdist_jobs WHERE callback_receiver = $1"
      " AND callback_due <= lowdist_now() AND status + 0 > " RUNNING
      " ORDER BY callback_due LIMIT $2" SQL_SKIP_LOCKED;
  demand->count = 0;
  store_send(store,
             (sql_query){text, SQL_VALUES(sql_text(demand->receiver), sql_size(demand->most)),
                         read_due, demand});
  store_then(store, begin_tries, demand);
}

void store_hold_callback(store *store, const callback_try *try) {
  store_send(
      store,
      (sql_query){.text = "UPDATE lowdist_jobs SET callback_due = lowdist_now() + $3" WHERE_LATEST,
                  .values = SQL_VALUES(TRY_VALUES(try), sql_integer(store->settings->lease_ms))});
}

static bool read_pending(void *context, const sql_value *columns) {
  ((callback_outcome *)context)->given_up = columns[0].integer == 0;
  return true;
}

void store_record_callback(store *store, const callback_try *try, callback_outcome *outcome) {
  static const char *const success = "UPDATE lowdist_jobs SET callback_due = NULL,"
                                     " callback_answer = $2, callback_error = NULL WHERE id = $1";
  static const char *const failure =
      "UPDATE lowdist_jobs SET callback_answer = $3, callback_error = $4, callback_due ="
      " CASE WHEN lowdist_now() < finished_at + $6 THEN lowdist_now() + $5 END" WHERE_LATEST
      " RETURNING " HAS_CALLBACK;
  outcome->given_up = false;
  sql_value answer = sql_integer(outcome->http_status);
  if (outcome->delivered) {
    store_send(store,
               (sql_query){.text = success, .values = SQL_VALUES(sql_text(try->id), answer)});
    return;
  }
  store_send(store, (sql_query){failure,
                                SQL_VALUES(TRY_VALUES(try), answer, sql_text(outcome->error),
                                           sql_integer(outcome->retry_ms),
                                           sql_integer(CALLBACK_PATIENCE_MS)),
                                read_pending, outcome});
}
