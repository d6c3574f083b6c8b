/* Unpacking gzip within a limit. */
#ifndef API_FORMATS_TEXT_GZIP_H
#define API_FORMATS_TEXT_GZIP_H

#include "api/base/buffer.h"
#include "api/base/problem.h"

bool is_gzip(span bytes);
/* Appends all members of a gzip file to `out`, and fails as soon as that passes `limit` bytes. */
bool gzip_unpack(span bytes, size_t limit, buffer *out, problem *error);

#endif
