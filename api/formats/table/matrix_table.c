/* A table that is a matrix: square or half, with or without names. */
#include "api/formats/builder/matrix.h"
#include "api/formats/table/matrix_layout.h"
#include "api/formats/table/table_formats.h"

#include <stdlib.h>

#define SMALL_MATRIX 3 /* cells in a row; so few could also be an edge */

/* R makes "X1st.Ave" of "1st Ave" when it reads a header. */
static bool is_mangled(span column, span name) {
  column = span_after(column, column.size == name.size + 1 && *column.start == 'X');
  for (size_t i = 0; column.size == name.size && i < name.size; i++) {
    if (lower_case(column.start[i]) != lower_case(name.start[i]) && column.start[i] != '.') {
      return false;
    }
  }
  return column.size == name.size;
}

static bool declare_from_header(table *rows, const matrix_layout *layout, size_t column) {
  table_seek(rows, layout->header);
  uint32_t vertex = 0;
  return table_next(rows) &&
         reader_declare(rows->in, table_cell(rows, layout->corner + column), rows->row, &vertex);
}

static bool name_vertices(table *rows, const matrix_layout *layout) {
  reader *in = rows->in;
  uint32_t vertex = 0;
  if (!layout->row_names && !layout->header) {
    return reader_number_vertices(in, layout->size, 0, NULL);
  }
  if (!layout->row_names) {
    bool ok = declare_from_header(rows, layout, 0);
    for (size_t i = 1; ok && i < layout->size; i++) {
      ok = reader_declare(in, table_cell(rows, layout->corner + i), rows->row, &vertex);
    }
    return ok;
  }
  bool ok = layout->first_row == 0 || declare_from_header(rows, layout, 0);
  table_seek(rows, layout->rows);
  while (ok && table_next(rows)) {
    ok = reader_declare(in, rows->cells[0], rows->row, &vertex);
  }
  return ok && (in->graph.names.count == layout->size ||
                declare_from_header(rows, layout, layout->size - 1 - layout->first_column));
}

/* Sets the vertex of each column. They may come in another order than the rows. */
static bool match_columns(table *rows, const matrix_layout *layout, uint32_t *vertices) {
  reader *in = rows->in;
  for (uint32_t i = 0; i < layout->size; i++) {
    vertices[i] = i;
  }
  if (!layout->header || !layout->row_names) {
    return true;
  }
  table_seek(rows, layout->header);
  table_next(rows);
  /* The first column whose name has no row left, and the last whose row is in another place. */
  size_t unknown = NO_COLUMN, moved = NO_COLUMN;
  bool *taken = reader_allocate(in, layout->size, sizeof *taken), all_mangled = true;
  const span *names = rows->cells + layout->corner;
  size_t first = layout->first_column, end = first + rows->count - layout->corner;
  for (uint32_t i = (uint32_t)first; taken && i < end; i++) {
    span name = names[i - first];
    uint32_t vertex = reader_find(in, name);
    if (vertex == NO_NAME || taken[vertex]) {
      if (unknown == NO_COLUMN) {
        unknown = i;
      }
      all_mangled &= is_mangled(name, reader_name(in, i));
    } else {
      taken[vertex] = true;
      vertices[i] = vertex;
      if (vertex != i) {
        moved = i;
      }
    }
  }
  bool ok = taken != NULL;
  free(taken);
  if (ok && moved != NO_COLUMN && (unknown != NO_COLUMN || layout->shape != SHAPE_SQUARE)) {
    size_t column = unknown != NO_COLUMN ? unknown : moved;
    return reader_fail(in, rows->row, PROBLEM_UNKNOWN_VERTEX,
                       "The column %s has no row of its own in that place. Give the rows and the "
                       "columns of the matrix the same names, in the same order.",
                       QUOTE(names[column - first]));
  }
  if (ok && !all_mangled) {
    reader_warn(in, WARNING_VERTICES_RENAMED,
                "The column %s was taken to be the row %s in the same place. The rows' names were "
                "used.",
                QUOTE(names[unknown - first]), QUOTE(reader_name(in, (uint32_t)unknown)));
  }
  return ok;
}

static bool read_entries(table *rows, const matrix_layout *layout, const uint32_t *vertices,
                         matrix *grid) {
  table_seek(rows, layout->rows);
  for (size_t vertex = layout->first_row; table_next(rows); vertex++) {
    const uint32_t *column = vertices + row_start(layout, vertex);
    for (size_t i = layout->row_names; i < rows->count; i++, column++) {
      decimal number;
      span cell = rows->cells[i];
      cell_reading reading = table_number(rows, cell, &number);
      if (reading == CELL_FAILED) {
        return false;
      }
      bool ok = reading == CELL_NUMBER
                    ? matrix_set_number(grid, vertex, *column, number, cell, rows->row)
                    : matrix_set(grid, vertex, *column, cell, rows->row);
      if (!ok) {
        return false;
      }
    }
  }
  return !rows->failed;
}

static void warn_of_guesses(table *rows, const matrix_layout *layout) {
  reader *in = rows->in;
  table_warn_of_title(rows, layout->header ? layout->header : layout->rows);
  if (!in->options->format && layout->shape == SHAPE_SQUARE && !layout->header &&
      layout->size > 1 && layout->size + layout->row_names <= SMALL_MATRIX) {
    reader_warn(in, WARNING_FORMAT_GUESSED,
                "The rows form a square with a zero diagonal, so they were read as a matrix. Use "
                "%sformat=edge-list if they are edges.",
                in->option_prefix);
  }
  table_seek(rows, layout->header ? layout->header : rows->end);
  if (in->options->header == HEADER_AUTO && !layout->row_names && table_next(rows) &&
      is_number(rows->cells[0])) {
    reader_warn(in, WARNING_HEADER_GUESSED,
                "The first row of numbers was taken as the names of the matrix's columns.%s",
                unless_host(in, " Use header=no if it is data."));
  }
}

bool read_matrix_table(table *rows, bool *found) {
  matrix_layout layout;
  bool ok = find_matrix_layout(rows, &layout);
  *found = !ok || layout.size > 0;
  if (!ok || layout.size == 0) {
    return ok;
  }
  warn_of_guesses(rows, &layout);
  matrix grid;
  ok = matrix_open(&grid, rows->in, layout.size, ZEROS_AUTO, layout.rows);
  uint32_t *vertices = ok ? reader_allocate(rows->in, layout.size, sizeof *vertices) : NULL;
  ok = vertices && name_vertices(rows, &layout) && match_columns(rows, &layout, vertices) &&
       read_entries(rows, &layout, vertices, &grid);
  free(vertices);
  return matrix_close(&grid, ok);
}
