/* The rules for a matrix, whatever format it came in. A format opens one, sets entries in any
 * order, and closes it, which makes the edges:
 *
 *     matrix grid;
 *     bool ok = matrix_open(&grid, in, size, ZEROS_AUTO, place) &&
 *               reader_number_vertices(in, size, 1, place);
 *     ok = ok && matrix_set(&grid, row, column, cell, place);  for each entry
 *     return matrix_close(&grid, ok);
 *
 * Row and column i are the reader's vertex i. The format must have made all `size` vertices, by
 * name or by number, when it closes the matrix. An entry that is never set is no edge, and one
 * triangle is enough. */
#ifndef API_FORMATS_BUILDER_MATRIX_H
#define API_FORMATS_BUILDER_MATRIX_H

#include "api/formats/builder/reader.h"

typedef struct {
  reader *in;
  size_t size;
  packed_length *entries; /* row by row; LENGTH_NONE if not set, and always on the diagonal */
  zeros_option zeros;     /* what the format says of a 0 off the diagonal, unless the options do */
  size_t diagonal_ones, diagonal_others; /* zeros and missing entries are not counted */
  size_t first_loop;                     /* the row of the first entry that was counted there */
} matrix;

/* Allocates `size` rows and columns. It fails if that is beyond the limits, or if the text has less
 * than a byte for each pair and so must be cut off. `zeros` is what a 0 off the diagonal means in
 * this format; ZEROS_AUTO guesses from the entries, with a warning. Close the matrix either way. */
bool matrix_open(matrix *grid, reader *in, size_t size, zeros_option zeros, const char *place);
/* Frees the entries, and returns whether `ok` held and all went well. If `ok`, it first makes one
 * edge for each pair, from the shorter of its two entries, and warns of asymmetry and of a diagonal
 * of ones. It sets from_matrix and pairs_distinct in the reader; a format that also adds other
 * edges must clear the latter. */
bool matrix_close(matrix *grid, bool ok);

/* Whether a cell stands for no entry: empty, NA, inf and the like. */
bool is_missing_entry(span cell);
/* Whether a cell is a missing entry, a number, or true or false. */
bool is_matrix_entry(span cell);
/* Sets an entry from a trimmed cell, and fails unless that passes is_matrix_entry and is valid as a
 * length. `row` and `column` count from 0, and must be below the size. It applies weights=ignore
 * and invert. An entry on the diagonal is only counted, for the warnings. */
bool matrix_set(matrix *grid, size_t row, size_t column, span cell, const char *place);
/* The same for a number that the format has parsed. `cell` is only quoted in errors. */
bool matrix_set_number(matrix *grid, size_t row, size_t column, decimal number, span cell,
                       const char *place);

/* A step of reader_finish: warns if an edge is longer than a way over two others. `rounded` says
 * that lengths were rounded, so that one unit too much proves nothing. False only for want of
 * memory. */
bool check_triangles(reader *in, bool rounded);

#endif
