/* Checks JSON against RFC 8259 without building anything. */
#ifndef API_FORMATS_JSON_CHECK_H
#define API_FORMATS_JSON_CHECK_H

#include "api/base/limits.h"
#include "api/base/problem.h"

#include <stdint.h>

/* `body` is a part of `text`, in which lines are counted. NaN and Infinity pass; \u0000 and half a
 * surrogate pair do not. */
bool json_check(span text, span body, const read_limits *limits, problem *error);

/* The value of the \uXXXX at the start of a text, or UINT32_MAX. */
uint32_t json_escaped_unit(span text);

#endif
