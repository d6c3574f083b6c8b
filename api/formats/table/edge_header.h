/* Finds the header of an edge table, and from it what each column holds. */
#ifndef API_FORMATS_TABLE_EDGE_HEADER_H
#define API_FORMATS_TABLE_EDGE_HEADER_H

#include "api/formats/table/table.h"

typedef struct {
  size_t source, target, length; /* `length` may be NO_COLUMN */
  size_t type;                   /* Gephi's "Directed" or "Undirected", or NO_COLUMN */
  size_t width;                  /* no row may have more cells */
  span header;                   /* its line as written; empty if there is none */
  bool are_numbered;             /* no header gives them names */
  const char *first_row;         /* where the edges start, below any title and header */
} edge_columns;

/* False with the error set. It moves about in the table, so seek before reading rows. */
bool find_edge_columns(table *rows, edge_columns *columns);

#endif
