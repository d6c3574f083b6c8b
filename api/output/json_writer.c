#include "api/output/json_writer.h"

#include "api/base/decimal.h"

#include <math.h>

/* Many parsers refuse a number that looks like an integer and does not fit 64 bits. */
#define LARGEST_PLAIN 1e18

void put_separator(buffer *out) {
  if (out->size > 0 && out->data[out->size - 1] != '{' && out->data[out->size - 1] != '[') {
    buffer_add_char(out, ',');
  }
}

void put_key(buffer *out, const char *key) {
  put_separator(out);
  buffer_add_char(out, '"');
  buffer_add_string(out, key);
  buffer_add_string(out, "\":");
}

void put_text(buffer *out, span text) {
  buffer_add_char(out, '"');
  const char *plain = text.start;
  for (const char *at = text.start; at < span_end(text); at++) {
    unsigned char c = (unsigned char)*at;
    if (c < ' ' || c == '"' || c == '\\') {
      buffer_add(out, plain, (size_t)(at - plain));
      buffer_printf(out, c < ' ' ? "\\u%04x" : "\\%c", c);
      plain = at + 1;
    }
  }
  buffer_add(out, plain, (size_t)(span_end(text) - plain));
  buffer_add_char(out, '"');
}

void put_string(buffer *out, const char *string) {
  if (string) {
    put_text(out, span_of(string));
  } else {
    buffer_add_string(out, "null");
  }
}

void put_double(buffer *out, double number) {
  if (!isfinite(number)) {
    put_string(out, NULL);
    return;
  }
  if (fabs(number) >= LARGEST_PLAIN) {
    buffer_printf(out, "%.16e", number);
    return;
  }
  decimal shortest = decimal_from_double(number);
  lowdist_wide digits = shortest.digits;
  buffer_add_decimal(out, shortest.negative ? -digits : digits, shortest.exponent);
}

void put_names(buffer *out, const named_graph *graph, const uint32_t *vertices, size_t count) {
  if (!vertices) {
    put_string(out, NULL);
    return;
  }
  buffer_add_char(out, '[');
  for (size_t i = 0; i < count; i++) {
    put_separator(out);
    put_text(out, names_get(&graph->names, vertices[i]));
  }
  buffer_add_char(out, ']');
}

void put_string_member(buffer *out, const char *key, const char *string) {
  put_key(out, key);
  put_string(out, string);
}

void put_count_member(buffer *out, const char *key, uint64_t count) {
  put_key(out, key);
  buffer_add_decimal(out, count, 0);
}

void put_bool_member(buffer *out, const char *key, bool value) {
  put_key(out, key);
  buffer_add_string(out, value ? "true" : "false");
}

void put_ratio_members(buffer *out, const char *key, lowdist_ratio ratio) {
  put_key(out, key);
  if (ratio.den == 0) {
    buffer_printf(out, "null,\"%s_exact\":null", key);
    return;
  }
  char exact[LOWDIST_RATIO_TEXT_SIZE];
  lowdist_ratio_text(lowdist_ratio_of(ratio.num, ratio.den), exact);
  put_double(out, lowdist_ratio_value(ratio));
  buffer_printf(out, ",\"%s_exact\":\"%s\"", key, exact);
}

void put_edges_member(buffer *out, const named_graph *graph) {
  put_key(out, "edges");
  buffer_add_char(out, '[');
  for (size_t i = 0; i < graph->edge_count; i++) {
    const lowdist_edge *edge = &graph->edges[i];
    put_separator(out);
    buffer_add_char(out, '[');
    put_text(out, names_get(&graph->names, edge->u));
    buffer_add_char(out, ',');
    put_text(out, names_get(&graph->names, edge->v));
    buffer_add_char(out, ',');
    buffer_add_decimal(out, edge->length, graph->exponent);
    buffer_add_char(out, ']');
  }
  buffer_add_char(out, ']');
}

void put_warning(buffer *out, const warning *item) {
  put_separator(out);
  buffer_add_char(out, '{');
  put_string_member(out, "code", warning_name(item->code));
  put_string_member(out, "detail", item->detail);
  buffer_add_char(out, '}');
}

void put_warnings(buffer *out, const warning_list *warnings) {
  for (size_t i = 0; i < warnings->count; i++) {
    put_warning(out, &warnings->items[i]);
  }
}

void put_warnings_member(buffer *out, const warning_list *warnings) {
  put_key(out, "warnings");
  buffer_add_char(out, '[');
  put_warnings(out, warnings);
  buffer_add_char(out, ']');
}
