/* The writers. All print to standard output. */
#ifndef TOOLS_SPEC_WRITE_H
#define TOOLS_SPEC_WRITE_H

#include "tools/spec/node.h"

/* json.c */
typedef enum { AS_TEXT, AS_HTML } json_style;
void write_json(node value, json_style style);

/* markup.c */
void write_escaped(const char *text, size_t size);
/* Prints markup in which each @ stands for the next argument, a text that it escapes. */
void html(const char *markup, ...);
/* Markdown's paragraphs, lists and indented code, with `code` and **bold**. */
void write_prose(const char *markdown);

/* schema.c */
/* A schema in a few words, with links to those that have a section. */
void write_type(node schema);
/* A parameter or a property, as a row of a <dl>. `note` and `description` may be empty. */
void write_field(const char *name, const char *note, node schema, const char *description);
/* Whether the schema of that name among the components has a section. */
bool has_section(node root, const char *name);
void write_schema_section(const char *name, node schema);

/* page.c */
void write_page(node root);

#endif
