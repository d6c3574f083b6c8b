/* What all readers share: the text, the messages, the limits and the graph so far.
 *
 * A function that returns false has set the error. A `place` points into the text, and gives an
 * error its line; it may be NULL. */
#ifndef API_FORMATS_BUILDER_READER_H
#define API_FORMATS_BUILDER_READER_H

#include "api/base/named_graph.h"
#include "api/formats/builder/lengths.h"
#include "api/formats/builder/read_options.h"
#include "api/formats/text/scan.h"
#include "api/formats/text/text.h"

typedef struct {
  uint32_t label; /* its position in `labels` plus 1, or 0 */
  bool declared;
} vertex_notes;

struct reader {
  span text; /* all of it, to count lines in */
  span body; /* the part to read */
  const read_options *options;
  const char *option_prefix; /* of format and weights in messages: "host_" or "" */
  problem *error;
  warning_list *warnings;
  size_t first_warning; /* earlier ones are about another input */
  bool is_checked_json; /* as in decoded_text */
  size_t bytes;         /* allocated through the reader */

  named_graph graph; /* until reader_finish, its edges hold packed lengths and may repeat */
  size_t edge_capacity;
  name_index index;
  name_list labels;
  vertex_notes *notes;
  size_t note_capacity;
  length_source lengths;
  size_t loops;
  uint32_t first_loop;

  /* For a reader to set. */
  bool directed;
  bool wants_declarations; /* warn of vertices that only edges name */
  bool pairs_distinct;     /* no need to look for repeated edges */
  bool from_matrix;        /* check the triangle inequality */
};

void reader_free(reader *in);

/* Messages */

bool reader_fail(reader *in, const char *place, problem_code code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Says that `expected` should stand in place of `found`, or is cut off if no text is left. */
bool reader_expected(reader *in, span found, const char *expected);
/* A second warning with the same code is joined to the first. */
void reader_warn(reader *in, warning_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void reader_warn_of_more_graphs(reader *in, const char *next);
/* Fails if fewer `things` were found than declared, and warns if more. */
bool reader_check_count(reader *in, size_t declared, size_t found, const char *things);

static inline size_t reader_line(const reader *in, const char *place) {
  return text_line_at(in->text, place);
}

/* Advice on an option that hosts do not have. */
static inline const char *unless_host(const reader *in, const char *advice) {
  return in->options->is_host ? "" : advice;
}

static inline const char *plural(size_t count) { return count == 1 ? "" : "s"; }

/* Memory and limits */

/* Zeroed memory for the caller to free, counted against the limit. NULL on failure. */
void *reader_allocate(reader *in, size_t count, size_t size);
/* The array, moved if it must grow to hold `count` items; new ones are not initialised. On failure
 * it is NULL, and the old array stays. */
void *reader_grow(reader *in, void *items, size_t *capacity, size_t count, size_t size);
/* For sizes that a file declares. */
bool reader_check_size(reader *in, size_t vertices, size_t edges, const char *place);
bool reader_check_nesting(reader *in, size_t depth, const char *place);
bool reader_check_expansion(reader *in, size_t implied_edges, const char *place);

/* Vertices and edges */

/* Finds the vertex of that name, or adds it. */
bool reader_vertex(reader *in, span name, const char *place, uint32_t *vertex);
/* The same, but a name may be declared only once. */
bool reader_declare(reader *in, span name, const char *place, uint32_t *vertex);
/* NO_NAME if there is none. Vertices from reader_number_vertices are not found. */
uint32_t reader_find(const reader *in, span name);
bool reader_label(reader *in, uint32_t vertex, span label);
/* Makes all the vertices, named by numbers from `first`. */
bool reader_number_vertices(reader *in, size_t count, size_t first, const char *place);
/* Parses the number of such a vertex, counted from 1. */
bool reader_numbered(reader *in, span word, uint32_t *vertex);

bool reader_reserve_edges(reader *in, size_t count, const char *place);
bool reader_edge(reader *in, uint32_t u, uint32_t v, packed_length length, const char *place);

static inline span reader_name(const reader *in, uint32_t vertex) {
  return names_get(&in->graph.names, vertex);
}

/* Drops repeated edges, brings lengths to one scale, and gives the warnings that all formats have.
 */
bool reader_finish(reader *in);

#endif
