/* A YAML document, to read as JSON is read. Whatever is missing is an absent node, which has no
 * items and no text, so lookups can be chained. */
#ifndef TOOLS_SPEC_NODE_H
#define TOOLS_SPEC_NODE_H

#include <stdbool.h>
#include <yaml.h>

typedef struct {
  yaml_document_t *document;
  const yaml_node_t *yaml; /* NULL if absent */
} node;

node root_of(yaml_document_t *document);

static inline bool exists(node value) { return value.yaml != NULL; }
bool is_map(node value);
bool is_list(node value);
/* A scalar that is no number, true, false or null. One that was left empty ends the program. */
bool is_string(node value);
/* Of a scalar, or "". */
const char *text_of(node value);

/* Of a list or a map. */
size_t count_of(node value);
node item_at(node value, size_t index);
const char *key_at(node map, size_t index);

node member(node map, const char *key);
const char *member_text(node map, const char *key);
bool list_has(node list, const char *text);

/* What a node's `$ref` points to, or an absent node if it has none. A broken one ends the program.
 */
node target_of(node value);
/* The node at the end of its references. */
node resolved(node value);
/* The last word of a node's `$ref`, or "". */
const char *target_name(node value);
/* A member of the node, or else of what it refers to. */
node inherited(node value, const char *key);

#endif
