/* A layout is accepted if the rows have its shape and there is evidence for it: rows that bear the
 * names in the header, a zero diagonal, or the caller's word. */
#include "api/formats/table/matrix_layout.h"

#include "api/formats/builder/matrix.h"
#include "api/formats/formats.h"
#include "api/formats/table/header_words.h"
#include "api/formats/table/survey.h"

/* With more columns than this, a table without a known header is hardly an edge list. */
#define EDGE_COLUMNS 3
#define ROWS_TO_COMPARE 5

static const read_options *options_of(const table_survey *survey) {
  return survey->rows->in->options;
}

static bool is_forced(const table_survey *survey) {
  return options_of(survey)->format == &matrix_format;
}

/* Shapes. `top` is the first row of entries. */

static size_t entries_in_row(const matrix_layout *layout, size_t vertex) {
  return layout->shape == SHAPE_LOWER ? vertex + 1 : layout->size - row_start(layout, vertex);
}

/* How many rows from `top` on have as many cells as the layout asks, up to the first that has not.
 * Empty cells at the end of a row count where that helps it to fit. */
static size_t count_fitting_rows(const table_survey *survey, size_t top,
                                 const matrix_layout *layout) {
  bool has_diagonal = layout->first_row == 0 && survey->facts[top].count > layout->row_names;
  size_t row = 0;
  for (; top + row < survey->count && row + layout->first_row < layout->size; row++) {
    const row_facts *facts = &survey->facts[top + row];
    size_t most = entries_in_row(layout, row + layout->first_row) + layout->row_names;
    size_t fewest = most - (layout->shape == SHAPE_LOWER && !has_diagonal);
    if (facts->count > most || facts->written < fewest) {
      break;
    }
  }
  return row;
}

/* Sets the first shape that all rows from `top` on fit, given the size and the names in `layout`. A
 * triangle without its diagonal may have one row less than the size. */
static bool find_shape(const table_survey *survey, size_t top, matrix_layout *layout) {
  size_t count = survey->count - top;
  layout->rows = survey->facts[top].start;
  for (layout->shape = 0; layout->shape < SHAPE_COUNT; layout->shape++) {
    bool is_lower = layout->shape == SHAPE_LOWER;
    bool may_lack_row = layout->first_column
                            ? !is_lower
                            : layout->shape == SHAPE_STRICT_UPPER ||
                                  (is_lower && survey->facts[top].count == layout->row_names + 1);
    layout->first_row = is_lower && layout->size > count;
    if ((layout->size == count || (layout->size == count + 1 && may_lack_row)) &&
        count_fitting_rows(survey, top, layout) == count) {
      return true;
    }
  }
  return false;
}

/* Evidence */

static bool is_zero(span cell) {
  decimal number;
  return is_missing_entry(cell) || is_keyword(cell, "false") ||
         ((decimal_parse(cell, &number) || decimal_parse_marked(cell, ',', &number)) &&
          number.digits == 0);
}

static bool is_one(span cell) {
  decimal number;
  return (decimal_parse(cell, &number) || decimal_parse_marked(cell, ',', &number)) &&
         number.digits == 1 && number.exponent == 0;
}

/* Whether `count` rows hold entries, and those on the diagonal pass the test. In a wide table, a
 * word among them is a fault to report rather than a sign of an edge list. */
static bool has_diagonal(const table_survey *survey, size_t top, size_t count,
                         const matrix_layout *layout, bool (*test)(span cell)) {
  for (size_t row = 0; row < count; row++) {
    const row_facts *facts = &survey->facts[top + row];
    size_t vertex = row + layout->first_row, start = row_start(layout, vertex);
    survey_load(survey, top + row);
    if ((!layout->row_names && facts->starts_with_word) ||
        (facts->has_words && (layout->size <= EDGE_COLUMNS || facts->second_is_word)) ||
        (vertex >= start && !test(table_cell(survey->rows, layout->row_names + vertex - start)))) {
      return false;
    }
  }
  return true;
}

/* Zeros, or in a square with names and too wide for an edge list, the ones of similarities. */
static bool diagonal_suggests_matrix(const table_survey *survey, size_t top,
                                     const matrix_layout *layout, bool has_names) {
  size_t count = survey->count - top;
  return has_diagonal(survey, top, count, layout, is_zero) ||
         (has_names && layout->shape == SHAPE_SQUARE && count + layout->row_names > EDGE_COLUMNS &&
          has_diagonal(survey, top, count, layout, is_one));
}

typedef enum { NAMES_DIFFER, NAMES_HALF_AGREE, NAMES_AGREE } agreement;

/* Whether all, at least half, or fewer of the first rows are a name from the header and then an
 * entry. A row that repeats the name above it does not count, as edges do that. */
static agreement compare_names(const table_survey *survey, size_t header) {
  survey_load(survey, header);
  size_t matches = 0, tried = 0;
  for (; header + tried + 1 < survey->count && tried < ROWS_TO_COMPARE; tried++) {
    const row_facts *facts = &survey->facts[header + tried + 1];
    matches += !facts->second_is_word && table_has_cell(survey->rows, facts->first) &&
               (tried == 0 || !span_equals(facts->first, facts[-1].first));
  }
  if (matches == 0 || 2 * matches < tried) {
    return NAMES_DIFFER;
  }
  return matches < tried ? NAMES_HALF_AGREE : NAMES_AGREE;
}

/* A symmetric matrix with an empty diagonal and no names also has its first row as its first
 * column. Numbers that are names count up. */
static bool is_bare_with_empty_diagonal(const table_survey *survey, size_t header) {
  survey_load(survey, header);
  size_t first = 0, second = 0;
  bool counts_up = parse_count(table_cell(survey->rows, 1), &first) &&
                   parse_count(table_cell(survey->rows, 2), &second) && first <= 1 &&
                   second == first + 1;
  survey_load(survey, header + 1);
  return !survey->facts[header].has_words && !counts_up &&
         is_missing_entry(table_cell(survey->rows, 1));
}

/* Whether a row is the header of a matrix, whatever the entries below it are. */
static bool is_matrix_header(const table_survey *survey, size_t header) {
  const row_facts *facts = &survey->facts[header];
  if (options_of(survey)->header == HEADER_NO || compare_names(survey, header) == NAMES_DIFFER) {
    return false;
  }
  if (facts->first.size == 0) {
    return !is_bare_with_empty_diagonal(survey, header);
  }
  /* The row might be an edge itself. A narrow one might if it holds a number or has at most one row
   * below it, a wide one if it mixes numbers and words and has more rows below it than cells. */
  bool is_like_edge =
      facts->count <= EDGE_COLUMNS
          ? facts->has_numbers || header + 2 >= survey->count
          : facts->has_numbers && facts->has_words && header + facts->count + 1 < survey->count;
  return facts->starts_with_word && !is_like_edge;
}

/* Layouts */

/* A triangle with one more vertex, which only a row or only a column names. */
static bool try_trimmed(const table_survey *survey, size_t header, matrix_layout *layout) {
  const row_facts *facts = &survey->facts[header];
  if (layout->size < 2 || header + layout->size + 1 != survey->count) {
    return false;
  }
  survey_load(survey, header);
  const table *rows = survey->rows;
  bool lacks_first_row = span_equals(rows->cells[layout->corner + 1], facts[1].first) &&
                         !table_has_cell(rows, facts[layout->size].first);
  matrix_layout larger = *layout;
  larger.size++;
  larger.first_column = span_equals(rows->cells[layout->corner], facts[2].first) &&
                        !table_has_cell(rows, facts[1].first);
  bool fits = (lacks_first_row || larger.first_column) && find_shape(survey, header + 1, &larger);
  if (fits) {
    *layout = larger;
  }
  return fits;
}

/* Names above and on the left; R leaves out the corner between them. */
static bool try_both_names(const table_survey *survey, size_t header, bool is_sure,
                           matrix_layout *layout) {
  const row_facts *facts = &survey->facts[header];
  bool is_asked = options_of(survey)->header == HEADER_YES,
       has_empty_corner = facts->first.size == 0;
  bool names_agree = compare_names(survey, header) == NAMES_AGREE;
  bool has_names =
      has_empty_corner ? !is_bare_with_empty_diagonal(survey, header) : facts->starts_with_word;
  /* Tries the header with a corner cell and then without, unless its first cell is empty. */
  for (size_t corner = 2; corner-- > has_empty_corner;) {
    *layout = (matrix_layout){
        .size = facts->count - corner, .header = facts->start, .corner = corner, .row_names = 1};
    if (is_sure && try_trimmed(survey, header, layout)) {
      return true;
    }
    size_t count = survey->count - header - 1;
    if ((layout->size < 2 && !has_empty_corner) || !find_shape(survey, header + 1, layout)) {
      continue;
    }
    if (is_sure) {
      return true;
    }
    /* Unless the names agree, they must be words, and too many for an edge list. */
    bool is_likely = false;
    if (names_agree) {
      bool is_unlike_edges = corner == 0 && (layout->shape == SHAPE_SQUARE || count > EDGE_COLUMNS);
      is_likely = has_names || is_asked || is_unlike_edges;
    } else {
      bool rows_have_names = has_empty_corner || (facts[1].starts_with_word && count > 2);
      is_likely = (has_names || is_asked) && rows_have_names;
    }
    bool caller_vouches = is_forced(survey) || (is_asked && names_agree);
    if (layout->size == count && is_likely &&
        (caller_vouches || diagonal_suggests_matrix(survey, header + 1, layout, has_names))) {
      return true;
    }
  }
  return false;
}

/* Names above, but none on the left. */
static bool try_column_names(const table_survey *survey, size_t header, matrix_layout *layout) {
  const row_facts *facts = &survey->facts[header];
  size_t count = survey->count - header - 1;
  *layout = (matrix_layout){.size = count, .header = facts->start};
  bool has_names =
      (facts->starts_with_word && !facts->has_numbers) || options_of(survey)->header == HEADER_YES;
  return facts->count == count && facts->first.size > 0 && (count > 1 || is_forced(survey)) &&
         (has_names || count > EDGE_COLUMNS) && find_shape(survey, header + 1, layout) &&
         (diagonal_suggests_matrix(survey, header + 1, layout, has_names) ||
          (has_names && is_forced(survey) && !facts[1].starts_with_word));
}

/* Names on the left, or none. Numbers are tried as entries first, and as names only in a table that
 * is too long to be taken for a few edges. */
static bool try_without_header(const table_survey *survey, size_t top, matrix_layout *layout) {
  size_t count = survey->count - top;
  bool has_names =
      survey->facts[top].starts_with_word || survey->facts[survey->count - 1].starts_with_word;
  for (size_t row_names = has_names; row_names < 2; row_names++) {
    *layout = (matrix_layout){.size = count, .row_names = row_names};
    if ((!row_names || count > (has_names ? 1 : EDGE_COLUMNS)) && find_shape(survey, top, layout) &&
        !survey->facts[top].has_words && diagonal_suggests_matrix(survey, top, layout, has_names)) {
      return true;
    }
  }
  return false;
}

/* If the caller vouches for it, the diagonal may be anything, or be left out of a triangle. */
static bool try_any_diagonal(const table_survey *survey, matrix_layout *layout) {
  bool has_names = survey->facts[survey->count - 1].starts_with_word;
  *layout = (matrix_layout){.size = survey->count, .row_names = has_names};
  if (survey->facts[0].has_words || !find_shape(survey, 0, layout)) {
    return false;
  }
  /* A triangle of bare numbers is taken to lack its diagonal, unless that would be all ones. */
  layout->size += layout->shape != SHAPE_SQUARE && !has_names &&
                  !has_diagonal(survey, 0, survey->count, layout, is_one);
  return find_shape(survey, 0, layout);
}

/* Faults */

/* Names the first row that spoils the shape that fits longest. */
static bool explain_misfit(const table_survey *survey, size_t top, matrix_layout layout) {
  reader *in = survey->rows->in;
  size_t fitting = 0;
  matrix_shape best = SHAPE_SQUARE;
  for (layout.shape = 0; layout.shape < SHAPE_COUNT; layout.shape++) {
    size_t count = count_fitting_rows(survey, top, &layout);
    bool is_better = count > fitting + (fitting > 0); /* one short row does not make a triangle */
    if (is_better) {
      best = layout.shape;
      fitting = count;
    }
  }
  layout.shape = best;
  if (top + fitting == survey->count) {
    return reader_fail(in, survey->facts[survey->count - 1].start,
                       fitting < layout.size ? PROBLEM_TRUNCATED_INPUT : PROBLEM_SYNTAX_ERROR,
                       "The matrix has %zu columns and %zu row%s, so %s. Correct that, or use "
                       "%sformat=edge-list if the rows are edges.",
                       layout.size, fitting, plural(fitting),
                       fitting < layout.size ? "it is cut off or has a column too many"
                                             : "its header does not fit",
                       in->option_prefix);
  }
  const row_facts *facts = &survey->facts[top + fitting];
  if (fitting == layout.size) {
    return reader_fail(in, facts->start, PROBLEM_SYNTAX_ERROR,
                       "The matrix has more rows than its %zu columns. Remove this row, or use "
                       "%sformat=edge-list if the rows are edges.",
                       layout.size, in->option_prefix);
  }
  size_t expected = entries_in_row(&layout, fitting);
  size_t cells = facts->written < expected + layout.row_names ? facts->written : facts->count;
  return reader_fail(in, facts->start, PROBLEM_SYNTAX_ERROR,
                     "The number of entries in this row of the matrix is %zu, not %zu. Write NA "
                     "for no edge, and quote names that hold a separator.",
                     cells - layout.row_names, expected);
}

static bool explain_named_misfit(const table_survey *survey, size_t header) {
  const row_facts *facts = &survey->facts[header];
  bool has_corner = !span_equals(facts->first, facts[1].first);
  return explain_misfit(survey, header + 1,
                        (matrix_layout){.size = facts->count - has_corner, .row_names = 1});
}

/* Wide rows with zeros down the diagonal are a damaged matrix rather than edges. */
static bool refuse_damaged_matrix(const table_survey *survey) {
  size_t top = survey->facts[0].has_words && survey->count > 1, count = survey->count - top;
  size_t row_names = survey->facts[top].starts_with_word;
  matrix_layout layout = {.size = survey->facts[top].count - row_names, .row_names = row_names};
  if (!is_forced(survey) &&
      (layout.size <= EDGE_COLUMNS || count < 2 ||
       !has_diagonal(survey, top, count < layout.size ? count : layout.size, &layout, is_zero))) {
    return true;
  }
  if (layout.size <= 1) {
    layout.size = count;
  }
  return explain_misfit(survey, top, layout);
}

/* Bare numbers need a zero diagonal to be a matrix, but fractions are hardly names of vertices. */
static bool refuse_bare_similarities(const table_survey *survey) {
  matrix_layout square = {.size = survey->count};
  survey_load(survey, 0);
  return is_count(table_cell(survey->rows, 1)) || survey->count < 2 ||
         count_fitting_rows(survey, 0, &square) < survey->count ||
         !has_diagonal(survey, 0, survey->count, &square, is_one) ||
         reader_fail(survey->rows->in, survey->facts[0].start, PROBLEM_AMBIGUOUS_INPUT,
                     "The numbers form a square with ones on the diagonal, which suggests "
                     "similarities. Use %sformat=matrix to read it so, or %sformat=edge-list.",
                     survey->rows->in->option_prefix, survey->rows->in->option_prefix);
}

/* The search */

static bool try_from(const table_survey *survey, size_t top, matrix_layout *layout) {
  header_option header = options_of(survey)->header;
  return (header != HEADER_NO && top + 1 < survey->count &&
          (try_both_names(survey, top, false, layout) || try_column_names(survey, top, layout))) ||
         (header != HEADER_YES && try_without_header(survey, top, layout));
}

/* Tries each of the first rows as the top of a matrix, as long as those above it may be a title.
 * True with `layout` untouched means that the table is no matrix; false that an error is set. */
static bool search(const table_survey *survey, matrix_layout *layout) {
  /* Rows of several cells may be edges, so only a sure header shows them to be a title. */
  bool needs_sure_header = !survey->complete;
  for (size_t top = 0; top < survey->count && top <= MOST_TITLE_ROWS; top++) {
    const row_facts *facts = &survey->facts[top];
    bool is_sure = is_matrix_header(survey, top);
    survey_load(survey, top);
    if (!is_sure && !is_forced(survey) && is_sure_header(survey->rows)) {
      return true;
    }
    matrix_layout found;
    bool fits = is_sure ? survey->complete && try_both_names(survey, top, true, &found)
                        : !needs_sure_header && try_from(survey, top, &found);
    if (fits) {
      *layout = found;
      return true;
    }
    if (is_sure && facts->count > EDGE_COLUMNS) {
      return explain_named_misfit(survey, top);
    }
    bool may_be_title = facts->starts_with_word || (facts->count == 1 && !is_zero(facts->first));
    if (!may_be_title || options_of(survey)->header == HEADER_NO) {
      break;
    }
    needs_sure_header |= facts->count > 1;
  }
  if (is_forced(survey)) {
    return (survey->complete && try_any_diagonal(survey, layout)) || refuse_damaged_matrix(survey);
  }
  survey_load(survey, 0);
  return names_edge_ends(survey->rows) ||
         (refuse_damaged_matrix(survey) && refuse_bare_similarities(survey));
}

bool find_matrix_layout(table *rows, matrix_layout *layout) {
  *layout = (matrix_layout){0};
  table_survey survey;
  bool ok = survey_open(&survey, rows) && (survey.count == 0 || search(&survey, layout));
  survey_close(&survey);
  return ok;
}
