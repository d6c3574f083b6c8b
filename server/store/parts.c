/* Tasks, results, proofs and origins, in pieces. */
#include "server/store/driver.h"

/* PostgreSQL takes a client for frozen if one piece is some seconds on its way. */
enum { PART_BYTES = 256 << 10 };
_Static_assert(PART_TASK == 0 && PART_RESULT == 1 && PART_PROOF == 2, "as in the SQL text");

void store_write_parts(store *store, int64_t serial, part_kind kind, span bytes) {
  for (size_t start = 0; start < bytes.size; start += PART_BYTES) {
    span part = span_after(bytes, start);
    if (part.size > PART_BYTES) {
      part.size = PART_BYTES;
    }
    store_send(store,
               (sql_query){.text = "INSERT INTO lowdist_parts VALUES ($1, $2, $3, $4)",
                           .values = SQL_VALUES(sql_integer(serial), sql_integer(kind),
                                                sql_integer((int64_t)start), sql_blob(part))});
  }
}

/* Pieces may come in any order, since each says where it starts. That spares the database from
 * sorting large rows. */
bool store_read_part(stored_job *job, const sql_value *columns) {
  const sql_value *kind = &columns[0], *data = &columns[2];
  if (data->kind != SQL_BLOB || kind->integer < PART_TASK || kind->integer > PART_ORIGIN) {
    return true;
  }
  buffer *const wholes[] = {&job->task, &job->result, &job->proof, &job->origin};
  const size_t sizes[] = {job->task_size, job->result_size, job->proof_size, job->origin_size};
  buffer *whole = wholes[kind->integer];
  size_t size = sizes[kind->integer];
  size_t start = (size_t)columns[1].integer;
  if (start > size || data->size > size - start || (!whole->data && !buffer_reserve(whole, size))) {
    return false;
  }
  memcpy(whole->data + start, data->data, data->size);
  whole->size += data->size;
  whole->data[size] = '\0';
  return true;
}
