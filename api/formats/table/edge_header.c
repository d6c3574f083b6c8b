#include "api/formats/table/edge_header.h"

#include "api/formats/builder/matrix.h"
#include "api/formats/table/header_words.h"

#include <stdio.h>

#define MOST_COLUMNS_TRIED 12 /* for a word above numbers */

static void load_row(table *rows, const char *row) {
  table_seek(rows, row);
  table_next(rows);
}

/* Whether either end of this row is named in a later one that is not a copy of it. */
static bool ends_come_again(table *rows, const char *row, edge_ends ends) {
  load_row(rows, row);
  span source = table_cell(rows, ends.source), target = table_cell(rows, ends.target);
  span line = table_row_text(rows);
  bool again = false;
  while (!again && table_next(rows)) {
    span u = table_cell(rows, ends.source), v = table_cell(rows, ends.target);
    again = (span_equals(u, source) || span_equals(u, target) || span_equals(v, source) ||
             span_equals(v, target)) &&
            !span_equals(table_row_text(rows), line);
  }
  return again;
}

/* Such as "5 km", "about 5", "#DIV/0!" or a digit of full width. */
static bool is_damaged_number(span cell) {
  span rest = cell, last = cell;
  while (rest.size > 0) {
    last = take_word(&rest);
  }
  return is_digit(*cell.start) || is_among(*cell.start, "+-.{#<>~") || is_table_number(last) ||
         (cell.size >= 3 && memcmp(cell.start, "\uFF10", 3) >= 0 &&
          memcmp(cell.start, "\uFF19", 3) <= 0);
}

/* Whether the cell is a word, and the first cells below it are numbers. */
static bool heads_numbers(table *rows, const char *row, size_t column) {
  load_row(rows, row);
  span cell = table_cell(rows, column);
  if (is_missing_entry(cell) || is_damaged_number(cell)) {
    return false;
  }
  size_t numbers = 0, words = 0;
  for (size_t i = 0; i < SAMPLE_ROWS && table_next(rows); i++) {
    cell = table_cell(rows, column);
    if (is_table_number(cell)) {
      numbers++;
    } else if (cell.size > 0) {
      words++;
    }
  }
  return numbers > words;
}

/* pandas numbers columns that have no names: 0, 1, 2 above names that are no numbers. */
static bool is_numbered_header(table *rows, const char *row, edge_ends ends) {
  load_row(rows, row);
  for (size_t i = ends.source; i < rows->count; i++) {
    size_t number = 0;
    if (!parse_count(rows->cells[i], &number) || number != i - ends.source) {
      return false;
    }
  }
  return rows->count > ends.target && table_next(rows) &&
         !is_number(table_cell(rows, ends.source)) && !is_number(table_cell(rows, ends.target)) &&
         !ends_come_again(rows, row, ends);
}

/* A row is a header if it has sure words, known words that never come again as vertices, the empty
 * corner of an index column, a word above a column of numbers, or the column numbers of pandas. */
static bool is_header(table *rows, const char *row) {
  load_row(rows, row);
  edge_ends ends = find_edge_ends(rows);
  span line = table_row_text(rows);
  if (is_sure_header(rows)) {
    return true;
  }
  bool known = names_edge_ends(rows), has_index = rows->cells[0].size == 0;
  bool found = known ? !ends_come_again(rows, row, ends) : has_index && rows->count > 2;
  load_row(rows, row);
  size_t count = rows->count;
  for (size_t i = 2; !found && i < count && i < MOST_COLUMNS_TRIED; i++) {
    load_row(rows, row);
    if (is_table_number(table_cell(rows, i))) {
      break;
    }
    found = heads_numbers(rows, row, i);
  }
  found = found || is_numbered_header(rows, row, ends);
  /* Likely words make a header without a warning, except single letters such as "u v" (3 bytes).
   * Known words that were taken as an edge get one, except short ones such as "V1 V2" (5 bytes),
   * which are common as vertices. */
  bool has_likely_words = known && ends.evidence == LIKELY_WORDS;
  bool is_doubtful = found ? !has_likely_words || line.size <= 3 : known && line.size > 5;
  if (is_doubtful) {
    reader_warn(rows->in, WARNING_HEADER_GUESSED, "The row %s was taken as %s.%s", QUOTE(line),
                found ? "a header, whose first two names are those of the ends"
                      : "an edge, as its names come again",
                unless_host(rows->in, found ? " Use header=no if it is an edge."
                                            : " Use header=yes if it is a header."));
  }
  return found;
}

/* The row of known words below a title, or NULL. */
static const char *find_header_below_title(table *rows) {
  table_seek(rows, rows->start);
  size_t previous_count = 0;
  for (size_t i = 0; i <= MOST_TITLE_ROWS && table_next(rows); i++) {
    const char *row = rows->row;
    /* A title is one row, or is set off by an empty row or by another number of cells. */
    bool is_apart = i == 1 || rows->after_empty_row || rows->count != previous_count;
    if ((i == 0 || is_apart) && is_sure_header(rows)) {
      return i > 0 && !ends_come_again(rows, row, find_edge_ends(rows)) ? row : NULL;
    }
    if (i > 0 && rows->after_empty_row && names_edge_ends(rows) && rows->count != previous_count) {
      return ends_come_again(rows, row, find_edge_ends(rows)) ? NULL : row;
    }
    previous_count = rows->count;
  }
  return NULL;
}

/* Passes over lone cells that are a title or a count rather than half an edge. */
static const char *find_first_row(table *rows) {
  const char *header =
      rows->in->options->header == HEADER_NO ? NULL : find_header_below_title(rows);
  if (header) {
    return header;
  }
  table_seek(rows, rows->start);
  const char *first = NULL;
  bool is_title = true;
  for (size_t i = 0; i <= MOST_TITLE_ROWS && table_next(rows); i++) {
    if (!first) {
      first = rows->row;
    }
    if (rows->count > 1) {
      bool skips = is_title || rows->after_empty_row || names_edge_ends(rows);
      return skips && rows->in->options->header != HEADER_NO ? rows->row : first;
    }
    is_title = is_count(rows->cells[0]) || (i > 0 && is_title) || count_words(rows->cells[0]) > 1;
  }
  return first;
}

/* R's write.table and pandas' to_string give the column of row numbers no cell in the header. */
static bool lacks_cell_for_row_names(table *rows, const char *first_row, size_t width) {
  table_seek(rows, first_row);
  size_t seen = 0;
  while (seen < SAMPLE_ROWS && table_next(rows)) {
    size_t number = 0;
    bool is_quoted = first_of(table_row_text(rows)) == '"';
    bool could_be_length = width == 2 && is_table_number(table_cell(rows, 2));
    /* Row numbers are quoted, or count up from 0 or 1 where they cannot be a first end. */
    if (rows->count != width + 1 || !parse_count(rows->cells[0], &number) ||
        !(is_quoted || (number - seen <= 1 && rows->separator != ',' && !could_be_length))) {
      return false;
    }
    seen++;
  }
  return seen > 0;
}

/* Takes the current row as the header. */
static bool name_columns(table *rows, edge_columns *columns) {
  reader *in = rows->in;
  edge_ends ends = find_edge_ends(rows);
  columns->source = ends.source;
  columns->target = ends.target;
  columns->width = rows->written < 2 ? 2 : rows->written;
  for (size_t i = 0; i < rows->written; i++) {
    span name = table_cell(rows, i);
    char number[DECIMAL_TEXT_SIZE];
    if (i == ends.source || i == ends.target || (name.size == 0 && (i == 0 || i >= rows->count))) {
      continue;
    }
    if (name.size == 0 || (in->graph.weights_from && span_is(name, in->graph.weights_from))) {
      name = (span){number, (size_t)sprintf(number, "column %zu", i + 1)};
    }
    if (length_rank(in, name) > in->lengths.rank) {
      columns->length = i;
    }
    if (is_keyword(name, "type")) {
      columns->type = i;
    }
    if (!length_candidate(in, name)) {
      return false;
    }
  }
  return true;
}

/* Without a header the lengths are in the third column, or the one whose number is asked for. */
static bool number_columns(table *rows, const char *row, edge_columns *columns) {
  reader *in = rows->in;
  table_seek(rows, row);
  size_t width = 0;
  for (size_t i = 0; i < SAMPLE_ROWS && table_next(rows); i++) {
    /* More cells than in the first row are a fault, but where columns cannot be mistaken. */
    bool may_widen = i == 0 || (width > 3 && rows->separator != ',' && rows->separator != BLANKS);
    if (may_widen && rows->written > width) {
      width = rows->written;
    }
  }
  /* The number, from 1, of the column after the ends: 3, or 4 if an index comes first. */
  size_t third = columns->target + 2;
  columns->width = width < third ? third : width;
  columns->are_numbered = true;
  const char *wanted = lengths_wanted(in);
  const char *usual = third == 3 ? "3" : "4";
  span number = span_of(wanted ? wanted : usual);
  if (starts_with(number, "column ")) {
    number = span_after(number, strlen("column "));
  }
  size_t column = 0;
  if (parse_count(number, &column) && column >= third && column <= columns->width &&
      !lengths_ignored(in)) {
    columns->length = column - 1;
    return !wanted || length_candidate(in, span_of(wanted));
  }
  return true;
}

/* Takes a header of numbers, such as 0,1,2 or a graph's sizes, as if there were none. */
static bool pass_over_header(table *rows, size_t index_columns, edge_columns *columns) {
  columns->source += index_columns;
  columns->target += index_columns;
  return number_columns(rows, columns->first_row, columns);
}

/* Whether the row below the header starts with a name under an empty corner, or ends in one of the
 * header's own. */
static bool has_row_names(table *rows, edge_ends ends) {
  const char *header = rows->row;
  if (!table_next(rows) || ends.source > 0) {
    return rows->count > 0 && ends.source > 0 && !is_count(rows->cells[0]);
  }
  span last = rows->cells[rows->count - 1];
  bool is_name = rows->count > 3 && !is_table_number(last) && !contains(last, '"');
  return is_name && table_split(rows, span_between(header, rows->row)) &&
         table_has_cell(rows, last);
}

static bool use_header(table *rows, const char *row, edge_columns *columns) {
  load_row(rows, row);
  columns->header = table_row_text(rows);
  columns->first_row = rows->at;
  edge_ends ends = find_edge_ends(rows);
  if (is_number(table_cell(rows, ends.source)) && is_number(table_cell(rows, ends.target))) {
    return pass_over_header(rows, ends.source, columns);
  }
  if (!name_columns(rows, columns)) {
    return false;
  }
  if (ends.evidence == NO_HEADER && !rows->in->options->format && has_row_names(rows, ends)) {
    return reader_fail(
        rows->in, row, PROBLEM_AMBIGUOUS_INPUT,
        "The table has names for its rows and columns, but a matrix of distances has the "
        "same names above and on the left. If the rows are edges, call two columns source "
        "and target, or use %sformat=edge-list.",
        rows->in->option_prefix);
  }
  if (lacks_cell_for_row_names(rows, columns->first_row, columns->width)) {
    columns->source++;
    columns->target++;
    columns->width++;
    columns->length += columns->length != NO_COLUMN;
    columns->type += columns->type != NO_COLUMN;
  }
  return true;
}

/* Makes a comment such as "# from to time length" the current row, if it heads this one. Over three
 * columns in the usual order it is not needed, unless the caller names one. */
static bool load_commented_header(table *rows, const char *row) {
  table_seek(rows, rows->start);
  while (table_next(rows) && rows->row < row) {
  }
  size_t count = rows->count;
  if (!table_split(rows, span_trim(rows->comment)) || rows->count != count ||
      !names_edge_ends(rows) || rows->in->options->header == HEADER_NO) {
    return false;
  }
  edge_ends ends = find_edge_ends(rows);
  bool has_length = lengths_wanted(rows->in) != NULL;
  for (size_t i = 0; i < count; i++) {
    has_length |= length_rank(rows->in, rows->cells[i]) > 0;
  }
  /* The ends are in the usual columns, 0 and 1, just if their sum is 1. */
  return has_length || (count == 3 && ends.source + ends.target != 1);
}

bool find_edge_columns(table *rows, edge_columns *columns) {
  reader *in = rows->in;
  *columns = (edge_columns){.target = 1, .length = NO_COLUMN, .type = NO_COLUMN};
  const char *row = find_first_row(rows);
  if (!row) {
    return !rows->failed && reader_fail(in, NULL, PROBLEM_EMPTY_INPUT,
                                        "The input holds only comments and empty rows. Send lines "
                                        "of 'u v' or 'u v length'.");
  }
  table_warn_of_title(rows, row);
  header_option header = in->options->header;
  columns->first_row = row;
  bool ok = false;
  if (header == HEADER_YES || (header == HEADER_AUTO && is_header(rows, row))) {
    ok = use_header(rows, row, columns);
  } else if (load_commented_header(rows, row)) {
    ok = name_columns(rows, columns);
  } else {
    ok = number_columns(rows, row, columns);
  }
  /* A bad row that the search met is reported when it is read, after any earlier fault. */
  rows->failed = false;
  return ok;
}
