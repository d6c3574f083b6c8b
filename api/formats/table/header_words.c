#include "api/formats/table/header_words.h"

#define LONGEST_WORD 32
#define MOST_COLUMNS 64

typedef const char word_pair[2][sizeof "destination"];

static word_pair sure_words[] = {{"source", "target"}, {"from", "to"},
                                 {"src", "dst"},       {"src", "dest"},
                                 {"src", "tgt"},       {"src", "trg"},
                                 {"src", "target"},    {"source", "destination"},
                                 {"source", "dest"},   {"origin", "destination"},
                                 {"origin", "dest"}};

static word_pair likely_words[] = {{"node1", "node2"},
                                   {"nodea", "nodeb"},
                                   {"vertex1", "vertex2"},
                                   {"id1", "id2"},
                                   {"name1", "name2"},
                                   {"item1", "item2"},
                                   {"city1", "city2"},
                                   {"gene1", "gene2"},
                                   {"genea", "geneb"},
                                   {"protein1", "protein2"},
                                   {"proteina", "proteinb"},
                                   {"sample1", "sample2"},
                                   {"taxon1", "taxon2"},
                                   {"parent", "child"},
                                   {"start", "end"},
                                   {"tail", "head"},
                                   {"source", "sink"},
                                   {"sender", "receiver"},
                                   {"ego", "alter"},
                                   {"u", "v"},
                                   {"i", "j"}};

/* What R, Excel, Spark and Polars call columns that have no names. Here the case counts. */
static word_pair default_names[] = {{"V1", "V2"},           {"X1", "X2"},
                                    {"X0", "X1"},           {"Var1", "Var2"},
                                    {"Column1", "Column2"}, {"column1", "column2"},
                                    {"col1", "col2"},       {"Col1", "Col2"},
                                    {"_c0", "_c1"},         {"column_1", "column_2"}};

/* For each column a string, empty if it cannot be a known word. */
typedef struct {
  char of[MOST_COLUMNS][LONGEST_WORD + 1];
  size_t count;
} column_words;

/* Lower case, without spaces and punctuation: "From Node" and "from_node" are one word. */
static void normalise_word(span cell, char *word) {
  for (size_t i = 0; i < cell.size && cell.size <= LONGEST_WORD; i++) {
    if (is_letter(cell.start[i]) || !is_among(cell.start[i], " _-.:#")) {
      *word++ = lower_case(cell.start[i]);
    }
  }
  *word = '\0';
}

/* Makes "from" of "fromnode" and of "idfrom". */
static void drop_filler(char *word) {
  static const char *const fillers[] = {"nodename", "nodeid", "id",      "node",  "name",
                                        "vertex",   "city",   "station", "index", "label"};
  size_t size = strlen(word);
  for (size_t i = 0; i < COUNT_OF(fillers); i++) {
    size_t extra = strlen(fillers[i]);
    if (size > extra && memcmp(word + size - extra, fillers[i], extra) == 0) {
      word[size - extra] = '\0';
      return;
    }
    if (size > extra && memcmp(word, fillers[i], extra) == 0) {
      memmove(word, word + extra, size - extra + 1);
      return;
    }
  }
}

static bool find_word(const column_words *words, const char *word, size_t *column) {
  for (*column = 0; *column < words->count; ++*column) {
    if (*words->of[*column] == *word && strcmp(words->of[*column], word) == 0) {
      return true;
    }
  }
  return false;
}

/* Improves `best` if one of the pairs is among the words. */
static void find_pair(const column_words *words, word_pair *pairs, size_t count,
                      header_evidence evidence, edge_ends *best) {
  for (size_t i = 0; i < count && evidence > best->evidence; i++) {
    edge_ends ends = {.evidence = evidence};
    if (find_word(words, pairs[i][0], &ends.source) &&
        find_word(words, pairs[i][1], &ends.target)) {
      *best = ends;
    }
  }
}

edge_ends find_edge_ends(const table *rows) {
  size_t first = rows->count > 2 && rows->cells[0].size == 0, lettered = 0;
  edge_ends best = {NO_HEADER, first, first + 1};
  column_words words;
  words.count = rows->count < MOST_COLUMNS ? rows->count : MOST_COLUMNS;
  for (size_t i = 0; i < words.count; i++) {
    normalise_word(rows->cells[i], words.of[i]);
    lettered += is_letter(*words.of[i]);
  }
  if (lettered < 2) {
    return best;
  }
  for (size_t i = 0; i < COUNT_OF(default_names); i++) {
    if (span_is(table_cell(rows, first), default_names[i][0]) &&
        span_is(table_cell(rows, first + 1), default_names[i][1])) {
      best.evidence = DEFAULT_NAMES;
    }
  }
  for (size_t pass = 0; pass < 2; pass++) {
    for (size_t i = 0; pass == 1 && i < words.count; i++) {
      drop_filler(words.of[i]);
    }
    find_pair(&words, sure_words, COUNT_OF(sure_words), SURE_WORDS, &best);
    find_pair(&words, likely_words, COUNT_OF(likely_words), LIKELY_WORDS, &best);
  }
  return best;
}

/* The evidence of the row's words, or none if a number or attributes follow them as in an edge. */
static header_evidence evidence_in_row(const table *rows) {
  edge_ends ends = find_edge_ends(rows);
  span third = table_cell(rows, 2);
  bool is_edge = ends.evidence == NO_HEADER || (ends.source < 2 && ends.target < 2 &&
                                                (is_table_number(third) || first_of(third) == '{'));
  return is_edge ? NO_HEADER : ends.evidence;
}

bool names_edge_ends(const table *rows) { return evidence_in_row(rows) != NO_HEADER; }

bool is_sure_header(const table *rows) { return evidence_in_row(rows) == SURE_WORDS; }
