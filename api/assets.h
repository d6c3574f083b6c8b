/* The files that are compiled into the program: the web page, and the specification in three forms.
 */
#ifndef API_ASSETS_H
#define API_ASSETS_H

#include "api/base/span.h"

typedef struct {
  const char *content_type;
  span content; /* in static storage */
} asset;

/* Looks up a path such as "/" or "/docs". None needs an API key. */
bool asset_find(const char *path, asset *found);

/* The Content-Security-Policy to send with every asset and every SVG result. */
#define CONTENT_SECURITY_POLICY                                                                    \
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "  \
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

#endif
