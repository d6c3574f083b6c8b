/* The one table of what a request may hold. Parsing, errors and --help all come from it. */
#ifndef API_REQUEST_OPTIONS_H
#define API_REQUEST_OPTIONS_H

#include "api/base/decimal.h"
#include "api/base/spelling.h"
#include "api/formats/read.h"
#include "api/job/task.h"

#define DEFAULT_TIME_LIMIT 10
#define OPTION_SIZE 256

typedef enum {
  OPTION_GRAPH,
  OPTION_HOST,
  OPTION_TOPOLOGY,
  OPTION_EMBEDDING,
  OPTION_ORDER,
  OPTION_CIRCUMFERENCE,
  OPTION_MAX_DISTORTION,
  OPTION_POLISH,
  OPTION_PROOF,
  OPTION_HOST_SCALE,
  OPTION_TIME_LIMIT,
  OPTION_WORK_LIMIT,
  OPTION_SEED,
  OPTION_FORMAT,
  OPTION_WEIGHTS,
  OPTION_INVERT,
  OPTION_SIMILARITY,
  OPTION_NEGATIVE,
  OPTION_UNREACHABLE,
  OPTION_ENDS,
  OPTION_HEADER,
  OPTION_ZEROS,
  OPTION_HOST_FORMAT,
  OPTION_HOST_WEIGHTS,
  OPTION_NAME,
  OPTION_METADATA,
  OPTION_CALLBACK_URL,
  OPTION_COUNT,
} option_id;

typedef enum {
  FOR_SOLVE = 1,
  FOR_VERIFY = 2,
  FOR_REDUCE = 4,
  FOR_CONTINUE = 8,
  FOR_CHECK = 16
} option_use;

/* Zero is the default of each field. The numbers are indexes of the options' choices. */
typedef struct {
  task_goal goal;
  decimal circumference;
  unsigned format, host_format, invert, similarity, negative, header, zeros;
  char weights[OPTION_SIZE], host_weights[OPTION_SIZE], ends[OPTION_SIZE], unreachable[OPTION_SIZE];
} option_values;

typedef struct {
  const char *name;
  unsigned uses;           /* option_use flags */
  bool is_document;        /* a graph or a list, which has a reader of its own */
  bool is_label;           /* kept with a stored job and not parsed here: see labels.h */
  const char *placeholder; /* for the value in --help; NULL for a switch */
  const char *help;
  size_t offset; /* of the field in option_values */
  bool (*parse)(span text, void *field);
  const char *expected;                  /* what `parse` takes, for its error */
  const char *(*choice)(unsigned index); /* instead of `parse`: its words, and then NULL */
} option_info;

extern const option_info option_table[OPTION_COUNT];

/* Finds an option by its exact name. The problem for an unknown one names a near miss, or all. */
bool option_find(span name, option_use use, option_id *found, problem *error);
/* Parses the value of an option that is no document. */
bool option_set(option_id id, span text, option_values *values, problem *error);

/* "auto, yes or no". */
word_list option_choices(const option_info *option);

/* What a value of `format` or `host_format` stands for: NULL for auto. */
const graph_format *option_format(unsigned choice);

/* A number such as 3, 2.5 or 5/2, above 0 and with terms of at most 18 digits. */
bool parse_fraction(span text, lowdist_ratio *fraction);

#endif
