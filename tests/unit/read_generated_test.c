/* Seeded random graphs, written as tables in random dialects, must come back as they were. */
#include "core/base/random.h"
#include "tests/unit/support/reading.h"

#include <stdio.h>

#define ROUNDS 3000
#define MOST_VERTICES 9
#define NAME_SIZE 32
#define PICK(random, choices) (choices)[rng_below(random, sizeof(choices) / sizeof *(choices))]

typedef struct {
  rng random;
  uint32_t size;
  char names[MOST_VERTICES][NAME_SIZE];
  int tenths[MOST_VERTICES][MOST_VERTICES]; /* 0 for no edge */
  char separator;
  const char *line_end;
  bool quotes_all, has_decimal_commas;
  buffer text;
} sample;

static bool toss(sample *s) { return rng_below(&s->random, 2); }

static sample new_sample(uint64_t seed) {
  static const char *const stems[] = {"",     "n",           "00", "Old Mill ",
                                      "a,b;", "say \"hi\" ", "ë|", "x\t"};
  static const char separators[] = {',', ';', '\t', ' '};
  static const char *const line_ends[] = {"\n", "\r\n", "\r", "\n\n"};
  sample s = {.random = rng_seeded(seed, 0)};
  s.size = 4 + rng_below(&s.random, MOST_VERTICES - 3);
  s.separator = PICK(&s.random, separators);
  s.line_end = PICK(&s.random, line_ends);
  s.quotes_all = toss(&s);
  s.has_decimal_commas = s.separator != ',' && toss(&s);
  const char *stem = PICK(&s.random, stems);
  for (uint32_t v = 0; v < s.size; v++) {
    snprintf(s.names[v], NAME_SIZE, "%s%u", rng_below(&s.random, 4) ? stem : PICK(&s.random, stems),
             v + 1);
    for (uint32_t u = 0; u < v; u++) {
      s.tenths[u][v] = s.tenths[v][u] = 1 + (int)rng_below(&s.random, 200);
    }
  }
  return s;
}

static void start_cell(sample *s) {
  if (s->text.size > 0 && !strchr("\r\n", s->text.data[s->text.size - 1])) {
    buffer_add_char(&s->text, s->separator);
  }
}

static void add_name(sample *s, const char *name) {
  start_cell(s);
  bool quoted = s->quotes_all || !*name || strchr(name, s->separator) || strpbrk(name, "\"\t,;");
  buffer_add(&s->text, "\"", quoted);
  for (; *name; name++) {
    buffer_add(&s->text, "\"", *name == '"');
    buffer_add_char(&s->text, *name);
  }
  buffer_add(&s->text, "\"", quoted);
}

static void add_length(sample *s, int tenths) {
  start_cell(s);
  buffer_printf(&s->text, "%d", tenths / 10);
  if (tenths % 10 != 0) {
    buffer_printf(&s->text, "%c%d", s->has_decimal_commas ? ',' : '.', tenths % 10);
  }
}

static uint32_t find_name(const sample *s, const named_graph *graph, uint32_t vertex) {
  uint32_t v = 0;
  while (v < s->size && !span_is(names_get(&graph->names, vertex), s->names[v])) {
    v++;
  }
  ck_assert_msg(v < s->size, "a new name in:\n%s", s->text.data);
  return v;
}

static void check_sample(sample *s, const graph_format *format) {
  named_graph graph;
  warning_list warnings = {0};
  problem error;
  bool ok = read_graph(buffer_span(&s->text), &(read_options){.limits = DEFAULT_READ_LIMITS},
                       &graph, &warnings, &error);
  ck_assert_msg(ok, "%s\n%s", error.detail, s->text.data);
  int found[MOST_VERTICES][MOST_VERTICES] = {{0}};
  for (size_t i = 0; i < graph.edge_count; i++) {
    uint32_t u = find_name(s, &graph, graph.edges[i].u), v = find_name(s, &graph, graph.edges[i].v);
    found[u][v] = found[v][u] = (int)graph.edges[i].length * (graph.exponent == 0 ? 10 : 1);
  }
  ck_assert_msg(graph.format == format->name && graph.names.count == s->size &&
                    graph.exponent >= -1 && memcmp(found, s->tenths, sizeof found) == 0,
                "another graph from:\n%s", s->text.data);
  named_graph_free(&graph);
  buffer_free(&s->text);
}

START_TEST(edge_lists_come_back) {
  for (uint64_t seed = 0; seed < ROUNDS; seed++) {
    sample s = new_sample(seed);
    if (toss(&s)) {
      add_name(&s, "From");
      add_name(&s, "To");
      add_name(&s, "Length");
      buffer_add_string(&s.text, s.line_end);
    }
    for (uint32_t v = 1; v < s.size; v++) {
      for (uint32_t u = 0; u < v; u++) {
        if (u + 1 < v && toss(&s)) {
          s.tenths[u][v] = s.tenths[v][u] = 0;
          continue;
        }
        bool turned = toss(&s);
        add_name(&s, s.names[turned ? v : u]);
        add_name(&s, s.names[turned ? u : v]);
        add_length(&s, s.tenths[u][v]);
        buffer_add_string(&s.text, s.line_end);
      }
    }
    check_sample(&s, &edge_list_format);
  }
}
END_TEST

START_TEST(matrices_come_back) {
  enum { NO_NAMES, ROW_NAMES, NO_CORNER, EMPTY_CORNER, FORMS };
  enum { SQUARE, LOWER, UPPER, LOWER_AND_GAPS, SHAPES };
  for (uint64_t seed = 0; seed < ROUNDS; seed++) {
    sample s = new_sample(seed);
    uint32_t form = rng_below(&s.random, FORMS), shape = rng_below(&s.random, SHAPES);
    if (form == EMPTY_CORNER) {
      add_name(&s, "");
    }
    for (uint32_t v = 0; v < s.size; v++) {
      if (form == NO_NAMES) {
        snprintf(s.names[v], NAME_SIZE, "%u", v);
      } else if (form != ROW_NAMES) {
        add_name(&s, s.names[v]);
      }
    }
    for (uint32_t u = 0; u < s.size; u++) {
      buffer_add_string(&s.text, s.line_end);
      if (form != NO_NAMES) {
        add_name(&s, s.names[u]);
      }
      for (uint32_t v = shape == UPPER ? u : 0; v < (shape == LOWER ? u + 1 : s.size); v++) {
        if (shape == LOWER_AND_GAPS && v > u) {
          add_name(&s, "NA");
        } else {
          add_length(&s, s.tenths[u][v]);
        }
      }
    }
    check_sample(&s, &matrix_format);
  }
}
END_TEST

static uint32_t search_list(const name_list *names, span name) {
  for (uint32_t i = 0; i < names->count; i++) {
    if (span_equals(names_get(names, i), name)) {
      return i;
    }
  }
  return NO_NAME;
}

/* Mostly digits and their neighbours in ASCII, since numbers take a way of their own. */
static span random_name(rng *random, char room[NAME_SIZE]) {
  static const char characters[] = "00001111999/:a\xFF";
  span name = {room, 1 + rng_below(random, 1 + rng_below(random, 12))};
  for (size_t i = 0; i < name.size; i++) {
    room[i] = characters[rng_below(random, sizeof characters - 1)];
  }
  return name;
}

START_TEST(the_index_agrees_with_a_plain_search) {
  rng random = rng_seeded(1, 0);
  name_list names = {0};
  name_index index = {0};
  name_index_expect_numbers(&index, 11000000);
  for (size_t round = 0; round < 60; round++) {
    char room[NAME_BATCH][NAME_SIZE];
    span wanted[NAME_BATCH];
    uint32_t found[NAME_BATCH];
    for (size_t i = 0; i < NAME_BATCH; i++) {
      wanted[i] = random_name(&random, room[i]);
    }
    for (size_t pass = 0; pass < 2; pass++) {
      name_index_find_all(&index, &names, wanted, NAME_BATCH, found);
      for (size_t i = 0; i < NAME_BATCH; i++) {
        uint32_t expected = search_list(&names, wanted[i]);
        ck_assert_uint_eq(found[i], expected);
        ck_assert_uint_eq(name_index_find(&index, &names, wanted[i]), expected);
      }
      for (size_t i = 0; pass == 0 && i < NAME_BATCH; i++) {
        ck_assert(names_add(&names, wanted[i]) && name_index_update(&index, &names));
      }
    }
  }
  names_free(&names);
  name_index_free(&index);
}
END_TEST

START_TEST(a_deep_tree_needs_no_stack) {
  enum { DEPTH = 100000 };
  buffer text = {0};
  for (size_t i = 0; i < DEPTH; i++) {
    buffer_add_string(&text, "(");
  }
  buffer_add_string(&text, "leaf");
  for (size_t i = 0; i < DEPTH; i++) {
    buffer_add_string(&text, ",)");
  }
  buffer_add_char(&text, ';');
  named_graph graph;
  warning_list warnings = {0};
  problem error;
  ck_assert(read_graph(buffer_span(&text), &(read_options){.limits = DEFAULT_READ_LIMITS}, &graph,
                       &warnings, &error));
  ck_assert_uint_eq(graph.names.count, 2 * DEPTH + 1);
  ck_assert_uint_eq(graph.components, 1);
  named_graph_free(&graph);
  buffer_free(&text);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("read_generated");
  TCase *tests = suite_add_case(suite, "generated");
  tcase_add_test(tests, edge_lists_come_back);
  tcase_add_test(tests, matrices_come_back);
  tcase_add_test(tests, the_index_agrees_with_a_plain_search);
  tcase_add_test(tests, a_deep_tree_needs_no_stack);
  return suite;
}
