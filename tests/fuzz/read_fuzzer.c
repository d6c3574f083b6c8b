/* The libFuzzer target of the readers. $FUZZ_READER names one format, `auto` for decoding and
 * detection, or `request` for JSON requests. */
#include "api/formats/formats.h"
#include "tests/unit/support/read_promises.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const read_limits small_limits = {.bytes = 1 << 16,
                                         .vertices = 500,
                                         .edges = 5000,
                                         .nesting = 20,
                                         .expansion = 2000,
                                         .memory = 1 << 22};
static const graph_format *format;
static bool fuzzes_requests;

int LLVMFuzzerInitialize(int *count, char ***arguments) {
  (void)count, (void)arguments;
  const char *name = getenv("FUZZ_READER");
  name = name ? name : "auto";
  fuzzes_requests = strcmp(name, "request") == 0;
  for (const graph_format *const *row = format_table; *row; row++) {
    format = strcmp((*row)->name, name) == 0 ? *row : format;
  }
  if (!format && !fuzzes_requests && strcmp(name, "auto") != 0) {
    fprintf(stderr, "FUZZ_READER: there is no reader '%s'\n", name);
    exit(2);
  }
  return 0;
}

static void require(bool holds, const char *promise) {
  if (!holds) {
    fprintf(stderr, "Broken promise: %s\n", promise);
    abort();
  }
}

/* A last byte that is no ASCII picks options, so that every seed is a plain file. */
static read_options take_options(span *bytes) {
  static const char *const weights[] = {NULL, "ignore", "weight", "4"};
  unsigned choice = bytes->size > 0 ? (unsigned char)bytes->start[bytes->size - 1] : 0;
  bytes->size -= choice >= 0x80;
  choice = choice >= 0x80 ? choice - 0x80 : 0;
  return (read_options){.format = format,
                        .weights = weights[choice % 4],
                        .header = (header_option)(choice / 4 % 3),
                        .zeros = (zeros_option)(choice / 12 % 3),
                        .invert = choice / 36 % 2,
                        .is_host = choice / 72,
                        .limits = small_limits};
}

static void check_outcome(bool ok, named_graph *graph, const warning_list *warnings,
                          const problem *error) {
  const char *broken = broken_read_promise(ok, graph, warnings, error);
  require(!broken, broken);
  named_graph_free(graph);
}

static void read_request(span bytes, const read_options *options, warning_list *warnings) {
  decoded_text text;
  json_document request = {0};
  problem error;
  if (text_decode(bytes, &small_limits, &text, &error)) {
    bool ok = read_json_request(&text, &small_limits, &request, &error);
    json_t *whole = json_loadb(text.content.start, text.content.size, JSON_REJECT_DUPLICATES, NULL);
    require(ok || !whole || error.code == PROBLEM_INPUT_TOO_LARGE, "what jansson takes is JSON");
    json_decref(whole);
  }
  json_value member = json_member(request.root, "graph");
  if (member.text.start) {
    named_graph graph;
    bool ok = read_graph_member(&request, member, options, &graph, warnings, &error);
    check_outcome(ok, &graph, warnings, &error);
  }
  json_document_close(&request);
  text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static warning_list warnings;
  span bytes = {(const char *)data, size};
  read_options options = take_options(&bytes);
  warnings.count = 0;
  if (fuzzes_requests) {
    read_request(bytes, &options, &warnings);
  } else {
    named_graph graph;
    problem error;
    bool ok = read_graph(bytes, &options, &graph, &warnings, &error);
    check_outcome(ok, &graph, &warnings, &error);
  }
  return 0;
}
