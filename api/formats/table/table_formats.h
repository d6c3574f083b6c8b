/* The two formats that are tables of cells: the edge list and the matrix. */
#ifndef API_FORMATS_TABLE_TABLE_FORMATS_H
#define API_FORMATS_TABLE_TABLE_FORMATS_H

#include "api/formats/formats.h"
#include "api/formats/table/table.h"

/* Reads a text of no stated format as whichever of the two its cells show. */
bool read_any_table(reader *in);

bool read_edge_list(table *rows);
/* If the table is a matrix, or the caller says so, reads it and sets `found`. */
bool read_matrix_table(table *rows, bool *found);
/* Fails for a text that is recognised as something that no reader takes. */
bool refuse_foreign_format(reader *in);

#endif
