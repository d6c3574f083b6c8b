/* Writes JSON straight into a buffer: a tree of a million entries would take 14 times the text. */
#ifndef API_OUTPUT_JSON_WRITER_H
#define API_OUTPUT_JSON_WRITER_H

#include "api/base/named_graph.h"
#include "api/base/problem.h"

/* Adds a comma, unless an array or an object has just been opened. */
void put_separator(buffer *out);
/* Starts a member. The key must need no escapes. */
void put_key(buffer *out, const char *key);

/* The text must be valid UTF-8. */
void put_text(buffer *out, span text);
/* NULL is null. */
void put_string(buffer *out, const char *string);
void put_double(buffer *out, double number);
/* The names of some vertices as an array, or null if `vertices` is NULL. */
void put_names(buffer *out, const named_graph *graph, const uint32_t *vertices, size_t count);

void put_string_member(buffer *out, const char *key, const char *string);
void put_count_member(buffer *out, const char *key, uint64_t count);
void put_bool_member(buffer *out, const char *key, bool value);
/* The member `key` as a number and `key`_exact as a string; both are null for none. */
void put_ratio_members(buffer *out, const char *key, lowdist_ratio ratio);
/* `edges`, each as [u, v, length]. */
void put_edges_member(buffer *out, const named_graph *graph);
/* These two add to an array that is open. */
void put_warning(buffer *out, const warning *item);
void put_warnings(buffer *out, const warning_list *warnings);
void put_warnings_member(buffer *out, const warning_list *warnings);

#endif
