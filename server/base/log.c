#include "server/base/log.h"

#include "server/base/clock.h"
#include "server/base/thread.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* LINE_BYTES is also Linux's PIPE_BUF, the most that a pipe takes in one piece. */
enum { BACKLOG_BYTES = 1 << 20, LINE_BYTES = 4096, FIELD_BYTES = 1024, FLUSH_MS = 1000 };
enum { GATHER_MS = 2 };

struct logger {
  int descriptor;
  log_level least;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t filled, drained;
  bool closing, writing;
  uint64_t dropped;
  size_t size;
  char backlog[BACKLOG_BYTES];
  char outgoing[BACKLOG_BYTES]; /* the log thread's copy, which it writes without the lock */
};

typedef struct {
  size_t size;
  char text[LINE_BYTES];
} line;

static void add(line *line, const char *text) {
  size_t size = strlen(text);
  memcpy(line->text + line->size, text, size);
  line->size += size;
}

/* Only printable ASCII goes through, so that no caller's text can break a line or its encoding. */
static void add_escaped(line *line, const char *text) {
  size_t end = line->size + FIELD_BYTES;
  for (; *text != '\0' && line->size < end; text++) {
    unsigned char byte = (unsigned char)*text;
    if (byte < ' ' || byte > '~') {
      line->size += (size_t)snprintf(line->text + line->size, 7, "\\u%04x", byte);
      continue;
    }
    if (byte == '"' || byte == '\\') {
      line->text[line->size++] = '\\';
    }
    line->text[line->size++] = *text;
  }
}

static void add_field(line *line, const log_field *field) {
  bool absent = field->kind == LOG_FIELD_TEXT && (field->text == NULL || field->text[0] == '\0');
  /* The 32 covers the punctuation, an escape that runs past FIELD_BYTES, and the line's end. */
  if (absent || line->size + strlen(field->name) + FIELD_BYTES + 32 > LINE_BYTES) {
    return;
  }
  add(line, ",\"");
  add(line, field->name);
  add(line, "\":");
  if (field->kind == LOG_FIELD_NUMBER) {
    line->size += (size_t)snprintf(line->text + line->size, 32, "%.15g", field->number);
  } else {
    add(line, "\"");
    add_escaped(line, field->text);
    add(line, "\"");
  }
}

static void begin_line(line *line) {
  int64_t now = clock_wall_ms();
  time_t seconds = now / 1000;
  struct tm parts;
  gmtime_r(&seconds, &parts);
  line->size = strftime(line->text, 40, "{\"time\":\"%Y-%m-%dT%H:%M:%S", &parts);
  line->size += (size_t)snprintf(line->text + line->size, 16, ".%03dZ\"", (int)(now % 1000));
}

const char *log_level_name(log_level level) {
  static const char *const names[] = {"debug", "info", "warning", "error"};
  return names[level];
}

void log_write(logger *log, log_level level, const char *event, const log_field *fields) {
  if (level < log->least) {
    return;
  }
  line line;
  begin_line(&line);
  add_field(&line, &LOG_TEXT("level", log_level_name(level)));
  add_field(&line, &LOG_TEXT("event", event));
  for (; fields->name != NULL; fields++) {
    add_field(&line, fields);
  }
  add(&line, "}\n");

  pthread_mutex_lock(&log->lock);
  if (log->size + line.size <= BACKLOG_BYTES) {
    memcpy(log->backlog + log->size, line.text, line.size);
    log->size += line.size;
  } else {
    log->dropped++;
  }
  pthread_mutex_unlock(&log->lock);
  pthread_cond_signal(&log->filled);
}

static uint64_t count_lines(const char *text, size_t size) {
  uint64_t count = 0;
  for (size_t i = 0; i < size; i++) {
    count += text[i] == '\n';
  }
  return count;
}

/* Writes whole lines, in pieces that a pipe takes atomically, so that the lines of processes that
 * share a pipe do not mix. Returns how many are lost, as to a full disk or a closed pipe. */
static uint64_t write_lines(int descriptor, const char *text, size_t size) {
  while (size > 0) {
    size_t piece = size;
    if (piece > LINE_BYTES) {
      piece = (size_t)((const char *)memrchr(text, '\n', LINE_BYTES) - text) + 1;
    }
    ssize_t written = write(descriptor, text, piece);
    if (written < 0 && errno == EAGAIN) { /* whoever shares the pipe may have made it not block */
      poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      return count_lines(text, size);
    }
    if (written > 0) {
      text += written;
      size -= (size_t)written;
    }
  }
  return 0;
}

static void *write_backlog(void *argument) {
  logger *log = argument;
  pthread_mutex_lock(&log->lock);
  while (log->size > 0 || !log->closing) {
    if (log->size == 0) {
      pthread_cond_wait(&log->filled, &log->lock);
      continue;
    }
    size_t size = log->size;
    memcpy(log->outgoing, log->backlog, size);
    log->size = 0;
    log->writing = true;
    pthread_mutex_unlock(&log->lock);
    uint64_t lost = write_lines(log->descriptor, log->outgoing, size);
    clock_sleep_ms(GATHER_MS); /* under load, one wake-up then serves many lines */
    pthread_mutex_lock(&log->lock);
    log->dropped += lost;
    log->writing = false;
    pthread_cond_broadcast(&log->drained);
  }
  pthread_mutex_unlock(&log->lock);
  return NULL;
}

logger *log_open(int descriptor, log_level least) {
  logger *log = calloc(1, sizeof *log);
  if (log == NULL) {
    return NULL;
  }
  log->descriptor = descriptor;
  log->least = least;
  pthread_mutex_init(&log->lock, NULL);
  pthread_cond_init(&log->filled, NULL);
  pthread_cond_init(&log->drained, NULL);
  if (!thread_start(&log->thread, "log", write_backlog, log)) {
    free(log);
    return NULL;
  }
  return log;
}

uint64_t log_dropped_lines(logger *log) {
  pthread_mutex_lock(&log->lock);
  uint64_t dropped = log->dropped;
  pthread_mutex_unlock(&log->lock);
  return dropped;
}

static bool drain(logger *log, bool closing) {
  int64_t deadline = clock_steady_ms() + FLUSH_MS;
  bool in_time = true;
  pthread_mutex_lock(&log->lock);
  log->closing = closing;
  pthread_cond_signal(&log->filled);
  while (in_time && (log->size > 0 || log->writing)) {
    in_time = clock_wait_until(&log->drained, &log->lock, deadline);
  }
  pthread_mutex_unlock(&log->lock);
  return in_time;
}

void log_flush(logger *log) { drain(log, false); }

void log_close(logger *log) {
  /* A thread that is stuck in write() keeps its memory until the process ends. */
  if (drain(log, true)) {
    pthread_join(log->thread, NULL);
    free(log);
  }
}
