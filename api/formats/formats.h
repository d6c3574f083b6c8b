/* The readers, one a file. Each `looks_like` judges from the start of a text. */
#ifndef API_FORMATS_FORMATS_H
#define API_FORMATS_FORMATS_H

#include "api/formats/table/table.h"

/* Tables */

bool read_edge_list(table *rows);
/* If the table is a matrix, or the caller says so, reads it and sets `found`. */
bool read_matrix_table(table *rows, bool *found);

/* All others */

bool looks_like_json(span text);
bool read_json(reader *in);
/* For a value inside a document that has been checked. */
bool read_json_value(reader *in, span value);

bool looks_like_newick(span text);
bool read_newick(reader *in);

bool looks_like_dimacs(span text);
bool read_dimacs(reader *in);

bool looks_like_dot(span text);
bool read_dot(reader *in);

bool looks_like_gfa(span text);
bool read_gfa(reader *in);

bool looks_like_gml(span text);
bool read_gml(reader *in);

bool looks_like_graph6(span text);
bool read_graph6(reader *in);

bool looks_like_graphml(span text);
bool read_graphml(reader *in);

bool looks_like_matrix_market(span text);
bool read_matrix_market(reader *in);

bool looks_like_pajek(span text);
bool read_pajek(reader *in);

bool looks_like_phylip(span text);
bool read_phylip(reader *in);

bool looks_like_tsplib(span text);
bool read_tsplib(reader *in);

/* Fails for a text that is recognised as something that no reader takes. */
bool refuse_foreign_format(reader *in);

#endif
