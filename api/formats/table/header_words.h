/* The words by which a header names the two ends of an edge. */
#ifndef API_FORMATS_TABLE_HEADER_WORDS_H
#define API_FORMATS_TABLE_HEADER_WORDS_H

#include "api/formats/table/table.h"

typedef enum {
  NO_HEADER,
  DEFAULT_NAMES, /* V1 and V2: a header unless one of them comes again */
  LIKELY_WORDS,  /* parent and child: the same, but in any columns */
  SURE_WORDS,    /* source and target */
} header_evidence;

typedef struct {
  header_evidence evidence;
  size_t source, target;
} edge_ends;

/* All of these look at the table's current row. */

/* Without evidence, the ends are the first two columns after any index that has no name. */
edge_ends find_edge_ends(const table *rows);
/* Whether there is any evidence, and the row is not an edge such as "source target 5". */
bool names_edge_ends(const table *rows);
/* The same for SURE_WORDS. */
bool is_sure_header(const table *rows);

#endif
