/* The one table of formats. A format is a file in this folder that defines a graph_format, and a
 * row in FORMATS. It then serves for hosts too.
 *
 * text/scan.h takes the text apart, builder/reader.h adds vertices and edges and words the errors,
 * and builder/lengths.h parses lengths. gfa.c is an example with named vertices, and dimacs.c one
 * with numbered ones. Take keywords in any letter case, as is_keyword does. */
#ifndef API_FORMATS_FORMATS_H
#define API_FORMATS_FORMATS_H

#include "api/formats/builder/reader.h"

/* What a file suffers when `curl -d` strips its line ends. If reading fails on a text that has
 * none, this decides whether the error also advises --data-binary. */
typedef enum {
  LINE_ENDS_NEEDED,       /* they end its records */
  LINE_ENDS_END_COMMENTS, /* they are white space, but without them a comment swallows the rest */
  LINE_ENDS_IGNORED,      /* a graph does not need them, so no advice is added */
} line_end_role;

struct graph_format {
  const char *name; /* the value of the option `format` */
  /* Whether a text is meant as this format, even a damaged one: after a yes no other format is
   * tried. It runs on other formats' files too, so it should look only at the start, and must say
   * no to an edge list. NULL for the two formats of table/. */
  bool (*looks_like)(span text);
  /* Adds the vertices and edges of in->body to the reader, and frees what it has allocated itself.
   * False after an error has been set. If the caller names the format, looks_like is not asked, so
   * the text may be anything. */
  bool (*read)(reader *in);
  line_end_role line_ends;
};

/* The order matters: a text is read by the first format whose looks_like says yes. What none of
 * them knows is a table, which its cells show to be an edge list or a matrix.
 *
 * Some of those tests look past the first line, where a vertex's name can fool them. So a format
 * with a fixed first line goes straight after the two tables, and one that must be guessed goes
 * last. */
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
