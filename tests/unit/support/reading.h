/* Checks of the readers, written as an input and the outcome in one line of text:
 *
 *   "edge-list: a~b=2 b~c lone | loops_dropped"   the edges, with a length unless it is 1, then the
 *                                                 vertices without edges, then the warnings
 *   "syntax_error 3: some words"                  the problem, its line, and a part of its detail
 *
 * A vertex with a label is written id(label). */
#ifndef TESTS_READING_H
#define TESTS_READING_H

#include "api/formats/formats.h"
#include "api/formats/read.h"
#include "tests/unit/support/suite.h"

typedef struct {
  const char *input, *outcome;
  read_options options; /* a limit that is 0 has its default */
} reading;

/* Saves an input for the fuzzers, if $READING_SEEDS names a folder. */
void record_seed(span bytes);
/* Appends the outcome of reading any bytes, with the whole detail of a problem. */
void describe_reading(span bytes, read_options options, buffer *out);
void describe_graph(const named_graph *graph, const warning_list *warnings, buffer *out);
void check_reading_bytes(span bytes, read_options options, const char *outcome);
/* Also checks that a good input reads the same with other line ends, a byte-order mark and in
 * UTF-16, and that no part of it breaks a promise of read.h. */
void check_reading(const reading *example);

/* Defines the test `name` over the array `name##_examples`. */
#define READING_TEST(name)                                                                         \
  START_TEST(name) { check_reading(&name##_examples[_i]); }                                        \
  END_TEST
#define ADD_READING_TEST(tests, name)                                                              \
  tcase_add_loop_test(tests, name, 0, (int)(sizeof name##_examples / sizeof *name##_examples))

#endif
