#include "api/formats/builder/matrix.h"

#include <stdlib.h>

bool matrix_open(matrix *grid, reader *in, size_t size, zeros_option zeros, const char *place) {
  zeros_option chosen = in->options->zeros;
  *grid = (matrix){.in = in, .size = size, .zeros = chosen == ZEROS_AUTO ? zeros : chosen};
  if (!reader_check_size(in, size, 0, place)) {
    return false;
  }
  if (size > 0 && size * (size - 1) / 2 > in->body.size) {
    return reader_check_size(in, size, size * (size - 1) / 2, place) &&
           reader_fail(in, place, PROBLEM_TRUNCATED_INPUT,
                       "The input is too short for a matrix of %zu rows, so it seems cut off. Send "
                       "all of it.",
                       size);
  }
  grid->entries = reader_allocate(in, size * size, sizeof *grid->entries);
  return grid->entries != NULL;
}

bool is_missing_entry(span cell) {
  return cell.size == 0 ||
         (!is_digit(*cell.start) &&
          is_any_keyword(cell, "NA N/A #N/A <NA> NaN null None inf +inf Infinity \u221E - --"));
}

static bool parse_entry(span cell, decimal *number) {
  if (decimal_parse(cell, number)) {
    return true;
  }
  *number = (decimal){.digits = is_keyword(cell, "true")};
  return is_any_keyword(cell, "true false");
}

bool is_matrix_entry(span cell) {
  decimal number;
  return parse_entry(cell, &number) || is_missing_entry(cell);
}

bool matrix_set_number(matrix *grid, size_t row, size_t column, decimal number, span cell,
                       const char *place) {
  packed_length *entry = &grid->entries[row * grid->size + column];
  if (row == column) {
    if (number.digits != 0) {
      if (grid->diagonal_ones + grid->diagonal_others == 0) {
        grid->first_loop = row;
      }
      bool is_one = number.digits == 1 && number.exponent == 0 && !number.negative;
      grid->diagonal_ones += is_one;
      grid->diagonal_others += !is_one;
    }
    return true;
  }
  if (number.digits == 0 || lengths_ignored(grid->in)) {
    *entry = number.digits == 0 ? LENGTH_ZERO : length_one();
    return true;
  }
  return length_of_number(grid->in, number, cell, place, entry);
}

bool matrix_set(matrix *grid, size_t row, size_t column, span cell, const char *place) {
  decimal number;
  if (parse_entry(cell, &number)) {
    return matrix_set_number(grid, row, column, number, cell, place);
  }
  return is_missing_entry(cell) ||
         reader_fail(grid->in, place, PROBLEM_INVALID_LENGTH,
                     "The entry %s in row %zu, column %zu of the matrix is not a number. Correct "
                     "it, or write NA for no edge.",
                     QUOTE(cell), row + 1, column + 1);
}

typedef struct {
  size_t zeros, ones, positive;
  size_t positive_above; /* the diagonal */
} entry_counts;

static entry_counts count_entries(const matrix *grid) {
  entry_counts found = {0};
  packed_length one = length_one();
  for (size_t row = 0; row < grid->size; row++) {
    for (size_t column = 0; column < grid->size; column++) {
      packed_length entry = grid->entries[row * grid->size + column];
      found.zeros += entry == LENGTH_ZERO;
      found.ones += entry == one;
      found.positive += entry > LENGTH_ZERO;
      found.positive_above += entry > LENGTH_ZERO && column > row;
    }
  }
  return found;
}

static bool zeros_are_distances(const matrix *grid, entry_counts found) {
  reader *in = grid->in;
  if (in->options->invert) {
    return false; /* a strength of 0 is no tie */
  }
  if (grid->zeros != ZEROS_AUTO || found.zeros == 0) {
    return grid->zeros == ZEROS_DISTANCE;
  }
  size_t all = found.zeros + found.positive;
  /* Many zeros, or nothing else but ones, suggest an adjacency matrix, where 0 is no edge. */
  bool distances = found.zeros * 10 < all && found.ones < found.positive;
  reader_warn(in, WARNING_ZEROS_GUESSED,
              "Of the %zu entries off the diagonal, %zu %s 0, which was taken as %s.%s", all,
              found.zeros, found.zeros == 1 ? "is" : "are",
              distances ? "a distance: such points share a place" : "no edge",
              unless_host(in, distances ? " Use zeros=no-edge if it means no edge."
                                        : " Use zeros=distance if it is a distance."));
  return distances;
}

/* A diagonal that is all ones suggests similarities. On any other, entries other than 0 are
 * loops. */
static void warn_of_diagonal(const matrix *grid) {
  reader *in = grid->in;
  if (grid->diagonal_ones < grid->size || grid->size < 2) {
    if (in->loops == 0) {
      in->first_loop = (uint32_t)grid->first_loop;
    }
    in->loops += grid->diagonal_ones + grid->diagonal_others;
  } else if (!in->options->invert && !lengths_ignored(in)) {
    reader_warn(in, WARNING_SIMILARITY_MATRIX,
                "The diagonal is all ones, which suggests similarities, but the entries were taken "
                "as distances. Convert them, for example to 1 - s%s.",
                unless_host(in, ", or use invert=true for 1 / s"));
  }
}

/* An entry, or LENGTH_INFINITE for no edge. */
static packed_length length_at(const matrix *grid, size_t row, size_t column, bool keeps_zeros) {
  packed_length entry = grid->entries[row * grid->size + column];
  return entry == LENGTH_NONE || (entry == LENGTH_ZERO && !keeps_zeros) ? LENGTH_INFINITE : entry;
}

static bool make_edges(const matrix *grid) {
  reader *in = grid->in;
  entry_counts found = count_entries(grid);
  bool keeps_zeros = zeros_are_distances(grid, found);
  /* Where one triangle holds all positive entries, the zeros of the other are only filling. */
  bool only_below = found.positive > 0 && found.positive_above == 0;
  bool only_above = found.positive > 0 && found.positive_above == found.positive;
  size_t asymmetric = 0;
  lowdist_edge example = {0};
  for (uint32_t v = 1; v < grid->size; v++) {
    for (uint32_t u = 0; u < v; u++) {
      packed_length above = length_at(grid, u, v, keeps_zeros && !only_below);
      packed_length below = length_at(grid, v, u, keeps_zeros && !only_above);
      packed_length length = above < below ? above : below;
      if (length == LENGTH_INFINITE) {
        continue;
      }
      if (above == LENGTH_INFINITE || below == LENGTH_INFINITE) {
        /* An entry without its mirror image is an arc, unless the matrix is only a triangle. */
        in->directed |= !only_below && !only_above && found.positive > 0;
      } else if (!lengths_are_close(above, below) && asymmetric++ == 0) {
        example = (lowdist_edge){.u = u, .v = v};
      }
      if (!reader_edge(in, u, v, lengths_ignored(in) ? LENGTH_NONE : length, NULL)) {
        return false;
      }
    }
  }
  if (asymmetric > 0) {
    reader_warn(in, WARNING_ASYMMETRIC_MATRIX,
                "The matrix is not symmetric for %zu pair%s, such as %s and %s. The shorter entry "
                "was kept.",
                asymmetric, plural(asymmetric), QUOTE(reader_name(in, example.u)),
                QUOTE(reader_name(in, example.v)));
  }
  warn_of_diagonal(grid);
  return true;
}

bool matrix_close(matrix *grid, bool ok) {
  if (ok) {
    grid->in->from_matrix = grid->in->pairs_distinct = true;
    ok = make_edges(grid);
  }
  if (grid->entries) {
    grid->in->bytes -= grid->size * grid->size * sizeof *grid->entries;
  }
  free(grid->entries);
  grid->entries = NULL;
  return ok;
}
