/* The one table of formats. A format is a file that defines a graph_format, written on the
 * functions of builder/reader.h, and a row in FORMATS. dimacs.c is a short one to copy. */
#ifndef API_FORMATS_FORMATS_H
#define API_FORMATS_FORMATS_H

#include "api/formats/builder/reader.h"

/* What a file suffers when `curl -d` strips its line ends. It decides the advice in an error. */
typedef enum {
  LINE_ENDS_NEEDED,       /* they end its records */
  LINE_ENDS_END_COMMENTS, /* they are white space, but without them a comment swallows the rest */
  LINE_ENDS_IGNORED,
} line_end_role;

struct graph_format {
  const char *name; /* the value of the option `format` */
  /* Judges a text, from its start as a rule. NULL for the two formats of table/. */
  bool (*looks_like)(span text);
  /* Reads in->body into the reader's graph. False after an error has been set. */
  bool (*read)(reader *in);
  line_end_role line_ends;
};

/* The first whose looks_like says yes reads a text. What none of them knows is a table, which its
 * cells show to be an edge list or a matrix. */
#define FORMATS(ROW)                                                                               \
  ROW(edge_list_format)                                                                            \
  ROW(matrix_format)                                                                               \
  ROW(graph6_format)                                                                               \
  ROW(matrix_market_format)                                                                        \
  ROW(graphml_format)                                                                              \
  ROW(newick_format)                                                                               \
  ROW(json_format)                                                                                 \
  ROW(pajek_format)                                                                                \
  ROW(dimacs_format)                                                                               \
  ROW(tsplib_format)                                                                               \
  ROW(gfa_format)                                                                                  \
  ROW(dot_format)                                                                                  \
  ROW(gml_format)                                                                                  \
  ROW(phylip_format)

#define DECLARE_FORMAT(format) extern const graph_format format;
FORMATS(DECLARE_FORMAT)

/* The rows, and then a NULL. */
extern const graph_format *const format_table[];

/* The format that knows a text, or NULL for a table. */
const graph_format *format_detect(span text);

#endif
