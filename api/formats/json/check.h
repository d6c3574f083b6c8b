/* Checks JSON against RFC 8259, and on the way notes where its members stand. */
#ifndef API_FORMATS_JSON_CHECK_H
#define API_FORMATS_JSON_CHECK_H

#include "api/base/limits.h"
#include "api/base/names.h"
#include "api/base/problem.h"

/* A document's objects without their data, small enough for jansson. It is JSON in which each value
 * is replaced by [offset, size], its place in the text, and each object by [{members}, offset,
 * size]. Nothing inside an array is listed. */
typedef struct {
  buffer text; /* complete only if `members` has not passed `most_members` */
  size_t members, most_members;
  name_list top_keys; /* of the outermost object, as written */
  bool has_metadata;  /* it has a member "metadata", in which \u0000 has passed */
} json_outline;

/* `body` is a part of `text`, in which lines and offsets are counted. NaN and Infinity pass; \u0000
 * and half a surrogate pair do not. `outline` may be NULL; if not, free it whatever this returns.
 */
bool json_check(span text, span body, const read_limits *limits, json_outline *outline,
                problem *error);
/* The same for a request's metadata alone, in which \u0000 passes. */
bool json_check_metadata(span text, const read_limits *limits, problem *error);
void json_outline_free(json_outline *outline);

/* The value of the \uXXXX at the start of a text, or UINT32_MAX. */
uint32_t json_escaped_unit(span text);

#endif
