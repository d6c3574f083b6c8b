/* Run by the build: `spec json` and `spec html` turn openapi.yaml, on standard input, into what the
 * server gives at /openapi.json and /docs. So the YAML is the one source, and the program itself
 * needs no reader for it. */
#include "tools/spec/write.h"

int main(int argc, char **argv) {
  if (argc != 2 || (strcmp(argv[1], "json") != 0 && strcmp(argv[1], "html") != 0)) {
    fputs("usage: spec json|html < openapi.yaml\n", stderr);
    return EXIT_FAILURE;
  }
  yaml_parser_t parser;
  yaml_document_t document;
  if (!yaml_parser_initialize(&parser)) {
    return EXIT_FAILURE;
  }
  yaml_parser_set_input_file(&parser, stdin);
  if (!yaml_parser_load(&parser, &document)) {
    fprintf(stderr, "openapi.yaml:%zu: %s\n", parser.problem_mark.line + 1, parser.problem);
    yaml_parser_delete(&parser);
    return EXIT_FAILURE;
  }
  if (strcmp(argv[1], "json") == 0) {
    write_json(root_of(&document), AS_TEXT);
  } else {
    write_page(root_of(&document));
  }
  putchar('\n');
  yaml_document_delete(&document);
  yaml_parser_delete(&parser);
  return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
