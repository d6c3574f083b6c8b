/* Schemas for a reader. A small one is spelt out wherever it is used, and the parts of an allOf are
 * shown as one, so only objects, arrays and long lists of words have sections of their own. */
#include "api/base/problem.h"
#include "tools/spec/write.h"

enum { MOST_WORDS_IN_PLACE = 8 };

/* NOLINTBEGIN(misc-no-recursion): the depth is that of our own specification */

static bool is_large(node schema) {
  return exists(member(schema, "properties")) || exists(member(schema, "allOf")) ||
         exists(member(schema, "items")) || count_of(member(schema, "enum")) > MOST_WORDS_IN_PLACE;
}

static size_t count_uses(node value, const char *name, bool in_all_of) {
  size_t count = strcmp(target_name(value), name) == 0;
  for (size_t i = 0; i < count_of(value); i++) {
    if (in_all_of || strcmp(key_at(value, i), "allOf") != 0) {
      count += count_uses(item_at(value, i), name, in_all_of);
      continue;
    }
    node parts = item_at(value, i);
    for (size_t k = 0; k < count_of(parts); k++) {
      count += count_uses(member(item_at(parts, k), "properties"), name, false);
    }
  }
  return count;
}

bool has_section(node root, const char *name) {
  bool is_only_a_part = count_uses(root, name, false) == 0 && count_uses(root, name, true) > 0;
  return is_large(member(member(member(root, "components"), "schemas"), name)) && !is_only_a_part;
}

static void write_limits(node schema) {
  static const struct {
    const char *key, *markup;
  } limits[] = {{"minimum", "≥&nbsp;@"},
                {"exclusiveMinimum", "&gt;&nbsp;@"},
                {"maximum", "≤&nbsp;@"},
                {"maxLength", "up to @ characters"},
                {"minItems", "at least @"},
                {"maxItems", "at most @"},
                {"default", "default <code>@</code>"}};
  bool any = false;
  for (size_t i = 0; i < sizeof limits / sizeof limits[0]; i++) {
    if (exists(member(schema, limits[i].key))) {
      html(any ? ", " : " (");
      html(limits[i].markup, member_text(schema, limits[i].key));
      any = true;
    }
  }
  html(any ? ")" : "");
}

static void write_simple_type(node schema, const char *type) {
  const char *format = member_text(schema, "format");
  node items = member(schema, "items");
  if (strcmp(type, "array") == 0 && exists(items)) {
    html("array of ");
    bool has_choices = is_list(inherited(items, "type")) || exists(inherited(items, "anyOf"));
    html(has_choices ? "(" : "");
    write_type(items);
    html(has_choices ? ")" : "");
  } else if (strcmp(type, "string") == 0 && format[0] != '\0') {
    html("@", strcmp(format, "binary") == 0 ? "file" : format);
  } else {
    html("@", type);
  }
}

void write_type(node schema) {
  if (is_large(target_of(schema))) {
    html("<a href=\"#schema-@\">@</a>", target_name(schema), target_name(schema));
    return;
  }
  if (exists(target_of(schema))) {
    write_type(target_of(schema));
    return;
  }
  node words = member(schema, "enum"), type = member(schema, "type");
  node choices = member(schema, exists(member(schema, "oneOf")) ? "oneOf" : "anyOf");
  for (size_t i = 0; i < count_of(choices); i++) {
    html(i > 0 ? " | " : "");
    write_type(item_at(choices, i));
  }
  for (size_t i = 0; i < count_of(words); i++) {
    html(i > 0 ? " | <code>@</code>" : "<code>@</code>", text_of(item_at(words, i)));
  }
  if (!exists(words) && !exists(choices)) {
    for (size_t i = 0; i < count_of(type); i++) {
      html(i > 0 ? " | " : "");
      write_simple_type(schema, text_of(item_at(type, i)));
    }
    write_simple_type(schema, text_of(type));
  }
  write_limits(schema);
}

static void write_properties(node schema) {
  node parts = member(schema, "allOf"), properties = member(schema, "properties");
  for (size_t i = 0; i < count_of(parts); i++) {
    write_properties(resolved(item_at(parts, i)));
  }
  for (size_t i = 0; i < count_of(properties); i++) {
    const char *name = key_at(properties, i);
    write_field(name, list_has(member(schema, "required"), name) ? "required" : "",
                item_at(properties, i), "");
  }
}

void write_field(const char *name, const char *note, node schema, const char *description) {
  html("<div><dt><code>@</code>", name);
  html(note[0] != '\0' ? " <small>@</small>" : "", note);
  html("</dt><dd><div class=\"type\">");
  write_type(schema);
  html("</div>");
  write_prose(description[0] != '\0' ? description : text_of(inherited(schema, "description")));
  if (exists(member(schema, "properties"))) {
    html("<dl>");
    write_properties(schema);
    html("</dl>");
  }
  html("</dd></div>\n");
}

/* NOLINTEND(misc-no-recursion) */

/* The specification has the status and the title of a code only in comments. */
static void write_problem_codes(void) {
#define AS_ROW(constant, code, status, title) {code, #status, title},
  static const struct { const char *code, *status, *title; } rows[] = {PROBLEM_CODES(AS_ROW)};
  html("<dl>");
  for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
    html("<div><dt><code>@</code></dt><dd><b class=\"status\">@</b> @.</dd></div>\n", rows[i].code,
         rows[i].status, rows[i].title);
  }
  html("</dl>");
}

void write_schema_section(const char *name, node schema) {
  html("<article id=\"schema-@\"><h3><a href=\"#schema-@\">@</a></h3>", name, name, name);
  write_prose(member_text(schema, "description"));
  if (strcmp(name, "ProblemCode") == 0) {
    write_problem_codes();
  } else if (exists(member(schema, "properties")) || exists(member(schema, "allOf"))) {
    html("<dl>");
    write_properties(schema);
    html("</dl>");
  } else {
    html("<p class=\"type\">");
    write_type(schema);
    html("</p>");
  }
  node examples = member(schema, "examples");
  for (size_t i = 0; i < count_of(examples); i++) {
    html("<pre>");
    write_json(item_at(examples, i), AS_HTML);
    html("</pre>");
  }
  html("</article>\n");
}
