/* One JSON object a line on standard error. A thread of its own does the writing, so that a stalled
 * reader of the log costs lines, which are counted, and never holds up a request. */
#ifndef SERVER_BASE_LOG_H
#define SERVER_BASE_LOG_H

#include <stddef.h>
#include <stdint.h>

typedef enum { LOG_DEBUG, LOG_INFO, LOG_WARNING, LOG_ERROR } log_level;

const char *log_level_name(log_level level);

typedef struct logger logger;

typedef struct {
  const char *name;
  enum { LOG_FIELD_TEXT, LOG_FIELD_NUMBER } kind;
  const char *text; /* any bytes; a field with NULL or "" is left out */
  double number;
} log_field;

#define LOG_TEXT(name, value) ((log_field){name, LOG_FIELD_TEXT, value, 0})
#define LOG_NUMBER(name, value) ((log_field){name, LOG_FIELD_NUMBER, NULL, (double)(value)})

/* LOG(log, LOG_INFO, "job_started", LOG_TEXT("job_id", id), ...), from any thread. */
#define LOG(logger, level, event, ...)                                                             \
  log_write(logger, level, event, (log_field[]){__VA_ARGS__, {0}})

/* Lines below `least` are left out. NULL if resources are short. */
logger *log_open(int descriptor, log_level least);
/* `fields` ends with one that has no name. */
void log_write(logger *log, log_level level, const char *event, const log_field *fields);
uint64_t log_dropped_lines(logger *log);
/* Waits a moment for the lines written so far to leave. */
void log_flush(logger *log);
void log_close(logger *log);

#endif
