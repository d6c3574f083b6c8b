#include "tests/unit/support/read_promises.h"

#include "api/base/utf8.h"

#include <stdlib.h>

static bool is_text(span text) {
  return utf8_valid_size(text) == text.size && strlen(text.start) == text.size;
}

static bool is_sentence(const char *detail) { return *detail && is_text(span_of(detail)); }

static bool has_good_names(const named_graph *graph) {
  name_index index = {0};
  bool good = name_index_update(&index, &graph->names) &&
              (graph->labels.count == 0 || graph->labels.count == graph->names.count);
  for (uint32_t v = 0; good && v < graph->names.count; v++) {
    span name = names_get(&graph->names, v);
    good = name.size > 0 && is_text(name) && span_trim(name).size == name.size &&
           name_index_find(&index, &graph->names, name) == v &&
           (graph->labels.count == 0 || is_text(names_get(&graph->labels, v)));
  }
  name_index_free(&index);
  return good;
}

static int compare_pairs(const void *a, const void *b) { return memcmp(a, b, sizeof(uint64_t)); }

static bool has_good_edges(const named_graph *graph) {
  uint64_t *pairs = calloc(graph->edge_count + 1, sizeof *pairs);
  if (!pairs) {
    return false;
  }
  bool good = true;
  for (size_t i = 0; i < graph->edge_count; i++) {
    lowdist_edge edge = graph->edges[i];
    uint64_t low = edge.u < edge.v ? edge.u : edge.v, high = edge.u < edge.v ? edge.v : edge.u;
    pairs[i] = low << 32 | high;
    good &= low < high && high < graph->names.count && edge.length >= 0 &&
            edge.length <= LOWDIST_MAX_LENGTH && (graph->weighted || edge.length == 1);
  }
  qsort(pairs, graph->edge_count, sizeof *pairs, compare_pairs);
  for (size_t i = 1; i < graph->edge_count; i++) {
    good &= pairs[i] != pairs[i - 1];
  }
  free(pairs);
  return good;
}

const char *broken_read_promise(bool ok, const named_graph *graph, const warning_list *warnings,
                                const problem *error) {
  if (!ok) {
    return error->code != PROBLEM_NONE && is_sentence(error->detail) && graph->names.count == 0
               ? NULL
               : "a failure has no proper problem";
  }
  for (size_t i = 0; i < warnings->count; i++) {
    if (!is_sentence(warnings->items[i].detail)) {
      return "a warning is no text";
    }
  }
  if (graph->components == 0 || graph->exponent < -400 || graph->exponent > 7 || !graph->format ||
      (graph->weights_from && !is_text(span_of(graph->weights_from)))) {
    return "the graph's description is out of range";
  }
  if (!has_good_names(graph)) {
    return "the names are not distinct, trimmed text";
  }
  return has_good_edges(graph) ? NULL : "the edges are not distinct pairs with lengths in range";
}
