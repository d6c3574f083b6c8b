/* The rules for a matrix, whatever format it came in. Its entries are set in any order, and then
 * become edges between the reader's vertices. */
#ifndef API_FORMATS_BUILDER_MATRIX_H
#define API_FORMATS_BUILDER_MATRIX_H

#include "api/formats/builder/reader.h"

typedef struct {
  reader *in;
  size_t size;
  packed_length *entries;
  zeros_option zeros; /* what the format says of a 0 off the diagonal, unless the options do */
  size_t diagonal_ones, diagonal_others; /* zeros and gaps are not counted */
  size_t first_loop;
} matrix;

/* Checks the size against the limits and the length of the text. Close the matrix either way. */
bool matrix_open(matrix *grid, reader *in, size_t size, zeros_option zeros, const char *place);
/* Makes the edges if `ok`, frees the entries, and returns whether all went well. */
bool matrix_close(matrix *grid, bool ok);

/* Whether a cell stands for no entry: empty, NA, inf and the like. */
bool is_missing_entry(span cell);
/* Whether a cell is a gap, a number or a truth value. */
bool is_matrix_entry(span cell);
bool matrix_set(matrix *grid, size_t row, size_t column, span cell, const char *place);
/* For a cell that the caller has parsed. */
bool matrix_set_number(matrix *grid, size_t row, size_t column, decimal number, span cell,
                       const char *place);

/* Warns if an edge of the finished graph is longer than a way over two others. */
bool check_triangles(reader *in, bool rounded);

#endif
