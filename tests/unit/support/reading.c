#include "tests/unit/support/reading.h"

#include "api/base/decimal.h"
#include "tests/unit/support/read_promises.h"

#include <stdio.h>
#include <stdlib.h>

void record_seed(span bytes) {
  const char *folder = getenv("READING_SEEDS");
  if (folder) {
    buffer path = {0};
    buffer_printf(&path, "%s/XXXXXX", folder);
    FILE *file = fdopen(mkstemp(path.data), "wb");
    ck_assert_ptr_nonnull(file);
    fwrite(bytes.start, 1, bytes.size, file);
    fclose(file);
    buffer_free(&path);
  }
}

static read_options with_default_limits(read_options options) {
  read_limits given = options.limits, usual = DEFAULT_READ_LIMITS;
  options.limits = (read_limits){.bytes = given.bytes ? given.bytes : usual.bytes,
                                 .vertices = given.vertices ? given.vertices : usual.vertices,
                                 .edges = given.edges ? given.edges : usual.edges,
                                 .nesting = given.nesting ? given.nesting : usual.nesting,
                                 .expansion = given.expansion ? given.expansion : usual.expansion,
                                 .memory = given.memory ? given.memory : usual.memory};
  return options;
}

static void describe_vertex(const named_graph *graph, uint32_t vertex, char before, buffer *out) {
  buffer_printf(out, "%c%s", before, names_get(&graph->names, vertex).start);
  if (graph->labels.count > 0 && names_get(&graph->labels, vertex).size > 0) {
    buffer_printf(out, "(%s)", names_get(&graph->labels, vertex).start);
  }
}

void describe_graph(const named_graph *graph, const warning_list *warnings, buffer *out) {
  bool *has_edge = calloc(graph->names.count, sizeof *has_edge);
  ck_assert_ptr_nonnull(has_edge);
  buffer_printf(out, "%s:", graph->format);
  for (size_t i = 0; i < graph->edge_count; i++) {
    lowdist_edge edge = graph->edges[i];
    char length[DECIMAL_TEXT_SIZE];
    decimal_print(edge.length, graph->exponent, length);
    describe_vertex(graph, edge.u, ' ', out);
    describe_vertex(graph, edge.v, '~', out);
    if (strcmp(length, "1") != 0) {
      buffer_printf(out, "=%s", length);
    }
    has_edge[edge.u] = has_edge[edge.v] = true;
  }
  for (uint32_t v = 0; v < graph->names.count; v++) {
    if (!has_edge[v]) {
      describe_vertex(graph, v, ' ', out);
    }
  }
  for (size_t i = 0; i < warnings->count; i++) {
    buffer_printf(out, "%s %s", i == 0 ? " |" : "", warning_name(warnings->items[i].code));
  }
  free(has_edge);
}

void describe_reading(span bytes, read_options options, buffer *out) {
  options = with_default_limits(options);
  /* A block of the exact size lets the sanitizer see a read past the end. */
  char *copy = malloc(bytes.size + (bytes.size == 0));
  ck_assert_ptr_nonnull(copy);
  memcpy(copy, bytes.start, bytes.size);
  named_graph graph;
  warning_list warnings = {0};
  problem error;
  bool ok = read_graph((span){copy, bytes.size}, &options, &graph, &warnings, &error);
  free(copy);
  const char *broken = broken_read_promise(ok, &graph, &warnings, &error);
  ck_assert_msg(!broken, "%s, after reading: %.*s", broken, (int)bytes.size, bytes.start);
  if (ok) {
    describe_graph(&graph, &warnings, out);
  } else {
    buffer_printf(out, "%s %zu: %s", problem_name(error.code), error.line, error.detail);
  }
  named_graph_free(&graph);
}

static bool is_problem(const char *outcome) { return strchr(outcome, ' ') < strchr(outcome, ':'); }

void check_reading_bytes(span bytes, read_options options, const char *outcome) {
  buffer found = {0};
  describe_reading(bytes, options, &found);
  size_t head = strcspn(outcome, ":") + 2;
  bool matches = is_problem(outcome)
                     ? strncmp(found.data, outcome, head) == 0 && strstr(found.data, outcome + head)
                     : strcmp(found.data, outcome) == 0;
  ck_assert_msg(matches, "\n   input: %.*s\nexpected: %s\n   found: %s",
                (int)(bytes.size < 300 ? bytes.size : 300), bytes.start, outcome, found.data);
  buffer_free(&found);
}

static void check_saved_as(const reading *example, span mark, span line_end, size_t padding) {
  buffer saved = {0};
  buffer_add(&saved, mark.start, mark.size);
  for (const char *at = example->input; *at; at++) {
    span piece = *at == '\n' ? line_end : (span){at, 1};
    for (size_t i = 0; i < piece.size; i++) {
      buffer_add_char(&saved, piece.start[i]);
      buffer_add(&saved, "", padding);
    }
  }
  check_reading_bytes(buffer_span(&saved), example->options, example->outcome);
  buffer_free(&saved);
}

void check_reading(const reading *example) {
  span input = span_of(example->input);
  record_seed(input);
  check_reading_bytes(input, example->options, example->outcome);
  bool is_ascii = true;
  for (size_t size = 0; size < input.size; size++) {
    buffer ignored = {0};
    describe_reading((span){input.start, size}, example->options, &ignored);
    buffer_free(&ignored);
    is_ascii &= (unsigned char)input.start[size] < 0x80;
  }
  if (is_ascii && !is_problem(example->outcome)) {
    check_saved_as(example, span_of("\xEF\xBB\xBF"), span_of("\r\n"), 0);
    check_saved_as(example, span_of("\xFF\xFE"), span_of("\r"), 1);
  }
}
