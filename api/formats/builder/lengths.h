/* Edge lengths: which column or attribute holds them, and how they come to one integer scale. */
#ifndef API_FORMATS_BUILDER_LENGTHS_H
#define API_FORMATS_BUILDER_LENGTHS_H

#include "api/base/decimal.h"
#include "api/base/names.h"
#include "api/base/problem.h"

typedef struct reader reader;

/* A length's first 15 digits and its magnitude, laid out so that lengths compare as integers. */
typedef int64_t packed_length;

#define LENGTH_NONE INT64_C(0)
#define LENGTH_ZERO INT64_C(1)
#define LENGTH_INFINITE INT64_MAX /* from a strength of 0 */

packed_length length_one(void);
/* Whether two lengths agree to about six digits. */
bool lengths_are_close(packed_length a, packed_length b);

bool lengths_ignored(const reader *in);
/* The column or attribute that the caller asked for, or NULL. */
const char *lengths_wanted(const reader *in);

/* Checks a number that was `written` at `place`, and inverts it if the options say so. */
bool length_of_number(reader *in, decimal number, span written, const char *place,
                      packed_length *length);
bool length_is_no_number(reader *in, span written, const char *place);
/* The same from text. An empty one is no length, and so is any with weights=ignore. */
bool length_parse(reader *in, span text, const char *place, packed_length *length);

/* A name's claim to hold the lengths: the highest rank in a file wins, and 0 never does. */
#define LENGTH_RANKS 8

typedef struct {
  int rank;
  name_list candidates; /* the first few names that were seen */
  /* The first bad value of each rank, which matters only if that rank wins. */
  problem faults[LENGTH_RANKS];
} length_source;

void length_source_free(length_source *source);

int length_rank(const reader *in, span name);
/* Notes a column or attribute. If it outranks all before it, it becomes the source, and the edges
 * so far lose their lengths. */
bool length_candidate(reader *in, span name);

/* The best attribute of one edge so far. Start it from zero. */
typedef struct {
  int rank;
  packed_length length;
} length_choice;

bool length_attribute(reader *in, length_choice *choice, span name, span value, const char *place);
packed_length length_chosen(const reader *in, length_choice choice);

/* Steps of reader_finish: settles the source, and later turns packed lengths into integers. */
bool lengths_settle(reader *in);
bool lengths_scale(reader *in, bool *rounded);

#endif
