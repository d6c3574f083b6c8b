#include "tools/spec/node.h"

#define DIGITS "0123456789"

node root_of(yaml_document_t *document) {
  return (node){document, yaml_document_get_root_node(document)};
}

static _Noreturn void give_up(node value, const char *what, const char *more) {
  fprintf(stderr, "openapi.yaml:%zu: %s%s\n", value.yaml->start_mark.line + 1, what, more);
  exit(EXIT_FAILURE);
}

static bool is_of(node value, yaml_node_type_t type) {
  return exists(value) && value.yaml->type == type;
}

bool is_map(node value) { return is_of(value, YAML_MAPPING_NODE); }

bool is_list(node value) { return is_of(value, YAML_SEQUENCE_NODE); }

const char *text_of(node value) {
  return is_of(value, YAML_SCALAR_NODE) ? (const char *)value.yaml->data.scalar.value : "";
}

/* Only as JSON writes one, and without an exponent, which YAML 1.1 and 1.2 read differently. */
static bool is_number(const char *text) {
  text += text[0] == '-';
  size_t whole = strspn(text, DIGITS);
  size_t decimals = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
  return whole > 0 && (whole == 1 || text[0] != '0') &&
         text[whole + decimals + (decimals > 0)] == '\0';
}

bool is_string(node value) {
  if (!is_of(value, YAML_SCALAR_NODE)) {
    return false;
  }
  const char *text = text_of(value);
  bool quoted = value.yaml->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
  if (!quoted && text[0] == '\0') {
    give_up(value, "a value is missing", "; a text with a comma needs quotes");
  }
  return quoted || !(is_number(text) || strcmp(text, "true") == 0 || strcmp(text, "false") == 0 ||
                     strcmp(text, "null") == 0);
}

size_t count_of(node value) {
  if (is_map(value)) {
    return (size_t)(value.yaml->data.mapping.pairs.top - value.yaml->data.mapping.pairs.start);
  }
  if (is_list(value)) {
    return (size_t)(value.yaml->data.sequence.items.top - value.yaml->data.sequence.items.start);
  }
  return 0;
}

static node numbered(node any, int number) {
  return (node){any.document, yaml_document_get_node(any.document, number)};
}

node item_at(node value, size_t index) {
  if (index >= count_of(value)) {
    return (node){value.document, NULL};
  }
  return numbered(value, is_map(value) ? value.yaml->data.mapping.pairs.start[index].value
                                       : value.yaml->data.sequence.items.start[index]);
}

const char *key_at(node map, size_t index) {
  if (!is_map(map) || index >= count_of(map)) {
    return "";
  }
  return text_of(numbered(map, map.yaml->data.mapping.pairs.start[index].key));
}

static node member_named(node map, const char *key, size_t size) {
  for (size_t i = 0; is_map(map) && i < count_of(map); i++) {
    if (strlen(key_at(map, i)) == size && strncmp(key_at(map, i), key, size) == 0) {
      return item_at(map, i);
    }
  }
  return (node){map.document, NULL};
}

node member(node map, const char *key) { return member_named(map, key, strlen(key)); }

const char *member_text(node map, const char *key) { return text_of(member(map, key)); }

bool list_has(node list, const char *text) {
  for (size_t i = 0; i < count_of(list); i++) {
    if (strcmp(text_of(item_at(list, i)), text) == 0) {
      return true;
    }
  }
  return false;
}

node target_of(node value) {
  const char *pointer = member_text(value, "$ref");
  if (pointer[0] == '\0') {
    return (node){value.document, NULL};
  }
  node found = root_of(value.document);
  for (const char *slash = strchr(pointer, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
    found = member_named(found, slash + 1, strcspn(slash + 1, "/"));
  }
  if (strncmp(pointer, "#/", 2) != 0 || !exists(found)) {
    give_up(value, pointer, " leads nowhere");
  }
  return found;
}

node resolved(node value) {
  while (exists(target_of(value))) {
    value = target_of(value);
  }
  return value;
}

const char *target_name(node value) {
  const char *slash = strrchr(member_text(value, "$ref"), '/');
  return slash ? slash + 1 : "";
}

node inherited(node value, const char *key) {
  while (exists(value) && !exists(member(value, key))) {
    value = target_of(value);
  }
  return member(value, key);
}
