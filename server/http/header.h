/* The values of headers: lists of items, each a token with parameters, as in
 * `text/csv; q=0.5, image/svg+xml`. */
#ifndef SERVER_HTTP_HEADER_H
#define SERVER_HTTP_HEADER_H

#include "api/base/span.h"

/* Cuts off what comes before the next separator outside quotes, and trims it. */
span header_next(span *rest, char separator);
/* Both compare in any letter case. */
bool header_same(span a, span b);
bool header_is(span text, const char *word);
/* The value of `name=value` among the parts that a separator divides, without its quotes. Its start
 * is NULL if there is none. */
span header_parameter(span text, char separator, const char *name);
/* The index of the media type that an Accept header likes best, the first among equals, or -1. */
int header_choose_type(span accept, const char *const *types, int count);

#endif
