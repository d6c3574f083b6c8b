/* JSON of any size. jansson parses the structure, but would take 14 times the text for an array of
 * edges and turn its decimals into doubles. So arrays stay text, and are read item by item. */
#ifndef API_FORMATS_JSON_DOCUMENT_H
#define API_FORMATS_JSON_DOCUMENT_H

#include "api/base/buffer.h"
#include "api/base/limits.h"
#include "api/base/problem.h"

#include <jansson.h>

typedef struct {
  span text;
  /* Objects, strings, numbers and the rest are jansson's own. Every array is only a stand-in for
   * json_document_array: do not look inside it. */
  json_t *root;
} json_document;

/* Checks all of a decoded text, which must outlive the document. NaN and Infinity, which Python
 * writes, pass; in `root` they are null. Close the document whatever this returns. */
bool json_document_open(json_document *document, span text, const read_limits *limits,
                        problem *error);
/* The same for a text that has passed json_check. */
bool json_document_adopt(json_document *document, span text, const read_limits *limits,
                         problem *error);
void json_document_close(json_document *document);

/* The text of an array of the document, from its opening bracket to the document's end. */
span json_document_array(const json_document *document, const json_t *array);

/* A walk through an array or an object inside a checked document. */
typedef struct {
  const char *at, *end;
  bool in_object;
  span key;   /* in an object: the current member's key, with its quotes */
  span value; /* the current item as written; its first byte tells its type */
} json_walk;

json_walk json_walk_into(span container);
/* Moves to the next item. False at the end. */
bool json_walk_next(json_walk *walk);
/* The current member's key as written, without its quotes. */
static inline span json_walk_key(const json_walk *walk) {
  return (span){walk->key.start + 1, walk->key.size - 2};
}

/* The value of an object's first member of that name, or a span whose start is NULL. */
span json_walk_member(span object, const char *name);

/* Stores a string's content, or a number as it is written. The result may point into `scratch`,
 * until its next use. False for any other value, or if `scratch` has failed. */
bool json_scalar_text(span value, buffer *scratch, span *text);

#endif
