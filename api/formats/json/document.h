/* JSON of any size. jansson holds its objects, and for each member the place of its value in the
 * text. The values stay text, since jansson would take 14 times the bytes for an array of edges and
 * turn its decimals into doubles. walk.h reads them. */
#ifndef API_FORMATS_JSON_DOCUMENT_H
#define API_FORMATS_JSON_DOCUMENT_H

#include "api/formats/json/check.h"
#include "api/formats/json/walk.h"

#include <jansson.h>

/* Valid while its document is open. */
typedef struct {
  span text;            /* as written; start is NULL for a member that is absent */
  const char *document; /* the start of the whole text */
  json_t *members;      /* NULL unless it is an object */
} json_value;

typedef struct {
  span text;
  json_t *outline; /* NULL while the document is closed */
  json_value root;
} json_document;

/* Checks all of a decoded text, which must outlive the document. An object with a key twice is
 * refused, unless it is inside an array. Close the document whatever this returns. */
bool json_document_open(json_document *document, span text, const read_limits *limits,
                        problem *error);
/* The same for a text whose outline json_check has made. */
bool json_document_adopt(json_document *document, span text, const json_outline *outline,
                         problem *error);
void json_document_close(json_document *document);

/* Absent if the object lacks it, or is no object. */
json_value json_member(json_value object, const char *name);

/* The members of an object, in the order in which they are written. */
typedef struct {
  json_value object;
  void *next;
  span name; /* with its escapes undone */
  json_value value;
} json_members;

json_members json_members_of(json_value object);
/* Moves to the next member. False at the end. */
bool json_members_next(json_members *members);

#endif
