/* Nodes and edges in JSON: plain values and arrays, or the objects of networkx, d3, Cytoscape,
 * vis.js and graphology. */
#include "api/formats/json/graph.h"

/* A walk through an object's members, and through those of its `data` or the like. */
typedef struct {
  json_walk outer, inner;
  bool is_inside;
  span key, value;
} member_walk;

static member_walk walk_members(span object) {
  return (member_walk){.outer = json_walk_into(object)};
}

static bool next_member(member_walk *walk) {
  while (!(walk->is_inside = walk->is_inside && json_walk_next(&walk->inner))) {
    if (!json_walk_next(&walk->outer)) {
      return false;
    }
    if (!is_json_object(walk->outer.value) ||
        !is_any_keyword(json_walk_key(&walk->outer), "data attributes metadata properties")) {
      break;
    }
    walk->inner = json_walk_into(walk->outer.value);
    walk->is_inside = true;
  }
  const json_walk *current = walk->is_inside ? &walk->inner : &walk->outer;
  walk->key = current->key;
  walk->value = current->value;
  return true;
}

/* From SOURCE on they come in pairs that name the ends of an edge, in order of preference. */
typedef enum { ID, KEY, NAME, LABEL, SOURCE, TARGET, FROM, TO, U, V, FIELD_COUNT } field;

/* The known members of an element; absent and null ones are empty. */
typedef struct {
  span of[FIELD_COUNT];
} element;

static element fields_of(span object) {
  static const char *const keys[FIELD_COUNT] = {"\"id\"",     "\"key\"",    "\"name\"", "\"label\"",
                                                "\"source\"", "\"target\"", "\"from\"", "\"to\"",
                                                "\"u\"",      "\"v\""};
  element found = {0};
  for (member_walk walk = walk_members(object); next_member(&walk);) {
    /* Only null starts with 'n'. Comparing the first letters first is just for speed. */
    for (size_t i = 0; i < FIELD_COUNT && *walk.value.start != 'n'; i++) {
      if (lower_case(walk.key.start[1]) == keys[i][1] && found.of[i].size == 0 &&
          is_keyword(walk.key, keys[i])) {
        found.of[i] = walk.value;
      }
    }
  }
  return found;
}

static span first_present(span one, span other) { return one.size > 0 ? one : other; }

static span id_of(const element *node) { return first_present(node->of[ID], node->of[KEY]); }

/* A name may also be a list, since networkx writes tuples so. Spaces in it do not count. */
static bool name_of(json_graph *json, span value, span *name) {
  if (is_json_array(value)) {
    buffer_clear(&json->scratch);
    for (json_walk walk = json_walk_into(value); json_walk_next(&walk);) {
      buffer_add_string(&json->scratch, json->scratch.size > 0 ? ", " : "[");
      buffer_add(&json->scratch, walk.value.start, walk.value.size);
    }
    buffer_add_string(&json->scratch, json->scratch.size > 0 ? "]" : "");
    *name = buffer_span(&json->scratch);
  } else if (!json_scalar_text(value, &json->scratch, name) && !json->scratch.failed) {
    return reader_fail(json->in, value.start, PROBLEM_SYNTAX_ERROR,
                       "The name of a vertex must be a string or a number, but is %s.",
                       QUOTE(value));
  }
  return !json->scratch.failed || problem_no_memory(json->in->error);
}

/* `key` is the node's id if the nodes are the members of an object. */
static bool read_node(json_graph *json, span key, span value, bool by_name) {
  reader *in = json->in;
  element node = is_json_object(value) ? fields_of(value) : (element){.of[ID] = value};
  span id = first_present(key, id_of(&node)), label = first_present(node.of[LABEL], node.of[NAME]);
  if (id.size == 0 && json->has_ids) {
    return reader_fail(in, value.start, PROBLEM_SYNTAX_ERROR,
                       "The node %s has no id, though others have one.", QUOTE(value));
  }
  if (by_name) {
    id = first_present(node.of[NAME], label);
  }
  char number[DECIMAL_TEXT_SIZE];
  span name = {number, decimal_print(in->graph.names.count, 0, number)};
  uint32_t vertex = 0;
  if ((id.size > 0 && !name_of(json, id, &name)) ||
      !reader_declare(in, name, value.start, &vertex)) {
    return false;
  }
  return !json_scalar_text(label, &json->scratch, &name) || reader_label(in, vertex, name);
}

/* In Cytoscape's one list of elements, whatever has a source and a target is an edge. */
static bool is_edge(span value) {
  element fields = is_json_object(value) ? fields_of(value) : (element){0};
  return fields.of[SOURCE].size > 0 && fields.of[TARGET].size > 0;
}

/* Nodes without ids go by their names, if each has one of its own. */
static bool have_own_names(json_graph *json, span nodes) {
  name_list names = {0};
  name_index index = {0};
  bool own = true;
  for (json_walk walk = json_walk_into(nodes); own && json_walk_next(&walk);) {
    element node = fields_of(walk.value);
    span name;
    own = names.count <= json->in->options->limits.vertices &&
          json_scalar_text(first_present(node.of[NAME], node.of[LABEL]), &json->scratch, &name) &&
          trim_name(name).size > 0 && name_index_find(&index, &names, trim_name(name)) == NO_NAME &&
          names_add(&names, trim_name(name)) && name_index_update(&index, &names);
  }
  names_free(&names);
  name_index_free(&index);
  return own;
}

bool read_json_nodes(json_graph *json, span nodes) {
  if (nodes.size == 0) {
    return true;
  }
  for (json_walk walk = json_walk_into(nodes); !json->has_ids && json_walk_next(&walk);) {
    element node = is_json_object(walk.value) ? fields_of(walk.value) : (element){0};
    json->has_ids = walk.in_object || !is_json_object(walk.value) || id_of(&node).size > 0;
  }
  json->has_ids |= json->is_mixed;
  bool by_name = !json->has_ids && have_own_names(json, nodes);
  for (json_walk walk = json_walk_into(nodes); json_walk_next(&walk);) {
    if (!(json->is_mixed && is_edge(walk.value)) &&
        !read_node(json, walk.key, walk.value, by_name)) {
      return false;
    }
  }
  json->in->wants_declarations = json->in->graph.names.count > 0;
  return true;
}

/* Finds the two ends, and the length if the edge is an array. */
static bool split_edge(json_graph *json, span edge, span parts[3]) {
  size_t count = 0;
  parts[0] = parts[1] = parts[2] = (span){0};
  if (is_json_object(edge)) {
    element fields = fields_of(edge);
    for (field end = SOURCE; end < FIELD_COUNT && count == 0; end += 2) {
      parts[0] = fields.of[end];
      parts[1] = fields.of[end + 1];
      count = parts[0].size > 0 && parts[1].size > 0 ? 2 : 0;
    }
  } else if (is_json_array(edge)) {
    for (json_walk walk = json_walk_into(edge); count <= 3 && json_walk_next(&walk); count++) {
      parts[count % 3] = walk.value;
    }
  }
  if (count != 2 && count != 3) {
    return reader_fail(json->in, edge.start, PROBLEM_SYNTAX_ERROR,
                       "An edge must be [u, v], [u, v, length] or an object with a source and a "
                       "target, but one is %s.",
                       QUOTE(edge));
  }
  for (size_t i = 0; i < 2; i++) {
    if (is_json_object(parts[i])) { /* d3 puts the node itself there once it has run */
      element node = fields_of(parts[i]);
      parts[i] = first_present(first_present(id_of(&node), node.of[NAME]), parts[i]);
    }
  }
  return true;
}

bool find_json_addressing(json_graph *json, span edges) {
  reader *in = json->in;
  size_t ends = 0, known = 0;
  if (in->graph.names.count == 0 || json->is_mixed || edges.size == 0) {
    return true;
  }
  bool in_arrays = false;
  for (json_walk walk = json_walk_into(edges); json_walk_next(&walk);) {
    span parts[3];
    if (!split_edge(json, walk.value, parts)) {
      return false;
    }
    in_arrays |= is_json_array(walk.value);
    for (size_t i = 0; i < 2; i++, ends++) {
      size_t position = 0;
      if (!parse_count(parts[i], &position)) {
        return true;
      }
      if (position >= in->graph.names.count && json->has_ids) {
        return true;
      }
      known += reader_find(in, parts[i]) != NO_NAME;
    }
  }
  /* Every end is a whole number by now. In objects, as d3 writes them, one that is no id shows that
   * all are positions. In arrays that may be an undeclared vertex, so they are positions only if
   * none is an id. */
  bool ids_mismatch = in_arrays ? known == 0 : known < ends;
  json->by_position = !json->has_ids || ids_mismatch;
  if (json->by_position && json->has_ids && ends > 0) {
    reader_warn(in, WARNING_LINKS_BY_POSITION,
                "The ends of the edges are numbers that do not match the vertices' ids, so they "
                "were taken as places in the list of vertices, from 0.");
  }
  return true;
}

static bool find_end(json_graph *json, span value, uint32_t *vertex) {
  reader *in = json->in;
  size_t position = 0;
  if (json->by_position && parse_count(value, &position)) {
    *vertex = (uint32_t)position;
    return position < in->graph.names.count ||
           reader_fail(in, value.start, PROBLEM_UNKNOWN_VERTEX,
                       "There is no node %s: the nodes have no ids, and count from 0 to %u.",
                       QUOTE(value), in->graph.names.count - 1);
  }
  span name;
  return name_of(json, value, &name) && reader_vertex(in, name, value.start, vertex);
}

/* A length as text: empty for null, and as written for what is no number or string. */
static bool text_of(json_graph *json, span value, buffer *scratch, span *text) {
  if (!json_scalar_text(value, scratch, text)) {
    *text = first_of(value) == 'n' ? span_of("") : value;
  }
  return !scratch->failed || problem_no_memory(json->in->error);
}

static bool read_attributes(json_graph *json, span object, const span ends[2],
                            packed_length *length) {
  length_choice choice = {0};
  for (member_walk walk = walk_members(object); next_member(&walk);) {
    span name, value;
    if (walk.value.start != ends[0].start && walk.value.start != ends[1].start &&
        !(text_of(json, walk.key, &json->key_scratch, &name) &&
          text_of(json, walk.value, &json->scratch, &value) &&
          length_attribute(json->in, &choice, name, value, walk.value.start))) {
      return false;
    }
  }
  *length = length_chosen(json->in, choice);
  return true;
}

static bool read_edge(json_graph *json, span edge) {
  span parts[3], text;
  uint32_t u = 0, v = 0;
  packed_length length = LENGTH_NONE;
  if (!split_edge(json, edge, parts) || !find_end(json, parts[0], &u) ||
      !find_end(json, parts[1], &v)) {
    return false;
  }
  span attributes = is_json_object(edge) ? edge : parts[2];
  if (is_json_object(attributes)) {
    if (!read_attributes(json, attributes, parts, &length)) {
      return false;
    }
  } else if (parts[2].size > 0) {
    json->has_plain_lengths = true;
    if (!text_of(json, parts[2], &json->scratch, &text) ||
        !length_parse(json->in, text, parts[2].start, &length)) {
      return false;
    }
  }
  if (json->has_plain_lengths && json->in->lengths.rank > 0) {
    return reader_fail(json->in, edge.start, PROBLEM_AMBIGUOUS_INPUT,
                       "Some edges have a length in third place and others an attribute. Write "
                       "all in one form.");
  }
  return reader_edge(json->in, u, v, length, edge.start);
}

bool read_json_edges(json_graph *json, span edges) {
  if (edges.size == 0) {
    return true;
  }
  for (json_walk walk = json_walk_into(edges); json_walk_next(&walk);) {
    if ((!json->is_mixed || is_edge(walk.value)) && !read_edge(json, walk.value)) {
      return false;
    }
  }
  return true;
}
