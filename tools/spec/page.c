/* The page at /docs. It has no script, and its style is api/web/docs.css. */
#include "tools/spec/write.h"

enum { MOST_OPEN_PARAMETERS = 8 };

typedef struct {
  const char *path, *method;
  node shared; /* the path's entry, whose parameters all its methods have */
  node own;
} operation;

typedef void operation_writer(const operation *each);

/* Writes the operations of a map of paths that have this tag first, or all if it is NULL. */
static void for_operations(node paths, const char *tag, operation_writer *write) {
  for (size_t i = 0; i < count_of(paths); i++) {
    node path = resolved(item_at(paths, i));
    for (size_t k = 0; k < count_of(path); k++) {
      operation each = {key_at(paths, i), key_at(path, k), path, item_at(path, k)};
      const char *own_tag = text_of(item_at(member(each.own, "tags"), 0));
      if (exists(member(each.own, "responses")) && (tag == NULL || strcmp(tag, own_tag) == 0)) {
        write(&each);
      }
    }
  }
}

static const char *anchor_of(const operation *each) {
  const char *id = member_text(each->own, "operationId");
  return id[0] != '\0' ? id : each->path;
}

static void write_route(const operation *each) {
  html("<b class=\"method @\">@</b> <code>@</code>", each->method, each->method, each->path);
}

static void write_link(const operation *each) {
  html("<li><a href=\"#@\">", anchor_of(each));
  write_route(each);
  html("</a></li>\n");
}

static void write_parameter_list(node parameters) {
  for (size_t i = 0; i < count_of(parameters); i++) {
    node parameter = resolved(item_at(parameters, i));
    write_field(member_text(parameter, "name"), member_text(parameter, "in"),
                member(parameter, "schema"), member_text(parameter, "description"));
  }
}

static void write_parameters(const operation *each) {
  node shared = member(each->shared, "parameters"), own = member(each->own, "parameters");
  size_t count = count_of(shared) + count_of(own);
  if (count == 0) {
    return;
  }
  html("<h4>Parameters</h4>");
  if (count > MOST_OPEN_PARAMETERS) {
    printf("<details><summary>All %zu:", count);
    for (size_t i = 0; i < count_of(own); i++) {
      html(i > 0 ? ", @" : " @", member_text(resolved(item_at(own, i)), "name"));
    }
    html("</summary>");
  }
  html("<dl>");
  write_parameter_list(shared);
  write_parameter_list(own);
  html(count > MOST_OPEN_PARAMETERS ? "</dl></details>" : "</dl>");
}

static void write_example(const char *title, node value, bool open) {
  html(open ? "<details open>" : "<details>");
  html("<summary>@</summary><pre>", title[0] != '\0' ? title : "Example");
  if (is_string(value)) {
    html("@", text_of(value));
  } else {
    write_json(value, AS_HTML);
  }
  html("</pre></details>");
}

static void write_content(node content, bool first_is_open) {
  for (size_t i = 0; i < count_of(content); i++) {
    node medium = item_at(content, i), examples = member(medium, "examples");
    html("<p class=\"type\"><code>@</code> ", key_at(content, i));
    write_type(member(medium, "schema"));
    html("</p>");
    if (exists(member(medium, "example"))) {
      write_example("", member(medium, "example"), first_is_open && i == 0);
    }
    for (size_t k = 0; k < count_of(examples); k++) {
      node example = resolved(item_at(examples, k));
      write_example(member_text(example, "summary"), member(example, "value"),
                    first_is_open && i + k == 0);
    }
  }
}

/* Every failure has the same body, so its status links to that. */
static void write_response(const char *status, node response) {
  node content = member(response, "content"), headers = member(response, "headers");
  if (exists(member(content, "application/problem+json"))) {
    html("<div><dt><a class=\"status\" href=\"#schema-Problem\">@</a></dt><dd>",
         strcmp(status, "default") == 0 ? "other" : status);
    content.yaml = NULL;
  } else {
    html("<div><dt><b class=\"status good\">@</b></dt><dd>", status);
  }
  write_prose(member_text(response, "description"));
  for (size_t i = 0; i < count_of(headers); i++) {
    html("<div class=\"header\">Header <code>@</code>: ", key_at(headers, i));
    write_prose(text_of(inherited(item_at(headers, i), "description")));
    html("</div>");
  }
  write_content(content, false);
  html("</dd></div>\n");
}

static void write_operation(const operation *each) {
  html("<article id=\"@\"><h3><a href=\"#@\">@</a></h3><p class=\"route\">", anchor_of(each),
       anchor_of(each), member_text(each->own, "summary"));
  write_route(each);
  node security = member(each->own, "security");
  html(exists(security) && count_of(security) == 0 ? " <small>needs no key</small></p>" : "</p>");
  write_prose(member_text(each->own, "description"));
  write_parameters(each);
  node body = resolved(member(each->own, "requestBody"));
  if (exists(body)) {
    html("<h4>Body</h4>");
    write_prose(member_text(body, "description"));
    write_content(member(body, "content"), true);
  }
  node responses = member(each->own, "responses");
  html("<h4>Answers</h4><dl class=\"answers\">");
  for (size_t i = 0; i < count_of(responses); i++) {
    write_response(key_at(responses, i), resolved(item_at(responses, i)));
  }
  html("</dl></article>\n");
}

static void write_introduction(node root) {
  node info = member(root, "info"), keys = member(member(root, "components"), "securitySchemes");
  html("<header><h1><a href=\"./\">@</a> API <small>@</small></h1><p class=\"lead\">@</p>",
       member_text(info, "title"), member_text(info, "version"), member_text(info, "summary"));
  write_prose(member_text(info, "description"));
  for (size_t i = 0; i < count_of(keys); i++) {
    write_prose(member_text(item_at(keys, i), "description"));
  }
  html("<p class=\"links\"><a href=\"./\">Try it on the web page</a> "
       "<a href=\"openapi.yaml\">openapi.yaml</a> <a href=\"openapi.json\">openapi.json</a></p>"
       "</header>\n");
}

static void write_contents(node root) {
  node tags = member(root, "tags"), schemas = member(member(root, "components"), "schemas");
  html("<nav id=\"contents\" aria-label=\"Contents\">");
  for (size_t i = 0; i < count_of(tags); i++) {
    const char *tag = member_text(item_at(tags, i), "name");
    html("<h2>@</h2><ul>", tag);
    for_operations(member(root, "paths"), tag, write_link);
    html("</ul>");
  }
  if (exists(member(root, "webhooks"))) {
    html("<h2>Callbacks</h2><ul>");
    for_operations(member(root, "webhooks"), NULL, write_link);
    html("</ul>");
  }
  html("<h2>Schemas</h2><ul class=\"names\">");
  for (size_t i = 0; i < count_of(schemas); i++) {
    const char *name = key_at(schemas, i);
    html(has_section(root, name) ? "<li><a href=\"#schema-@\">@</a></li>\n" : "", name, name);
  }
  html("</ul></nav>\n");
}

static void write_sections(node root) {
  node tags = member(root, "tags"), schemas = member(member(root, "components"), "schemas");
  for (size_t i = 0; i < count_of(tags); i++) {
    const char *tag = member_text(item_at(tags, i), "name");
    html("<section><h2>@</h2>", tag);
    write_prose(member_text(item_at(tags, i), "description"));
    for_operations(member(root, "paths"), tag, write_operation);
    html("</section>\n");
  }
  if (exists(member(root, "webhooks"))) {
    html("<section><h2>Callbacks</h2><p>What the server sends to you.</p>");
    for_operations(member(root, "webhooks"), NULL, write_operation);
    html("</section>\n");
  }
  html("<section><h2>Schemas</h2>");
  for (size_t i = 0; i < count_of(schemas); i++) {
    if (has_section(root, key_at(schemas, i))) {
      write_schema_section(key_at(schemas, i), item_at(schemas, i));
    }
  }
  html("</section>\n");
}

void write_page(node root) {
  html("<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
       "<title>@ API</title>\n<link rel=\"icon\" href=\"web/icon.svg\">\n"
       "<link rel=\"stylesheet\" href=\"web/base.css\">\n"
       "<link rel=\"stylesheet\" href=\"web/docs.css\">\n</head>\n<body>\n",
       member_text(member(root, "info"), "title"));
  write_introduction(root);
  write_contents(root);
  html("<main>\n");
  write_sections(root);
  html("</main>\n<a class=\"back\" href=\"#contents\">Contents</a>\n</body>\n</html>");
}
