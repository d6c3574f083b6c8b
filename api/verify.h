/* Measures the caller's own embedding. */
#ifndef API_VERIFY_H
#define API_VERIFY_H

#include "api/request/input.h"

/* What request_verify does once the input is read. It may add to the input's warnings. */
bool verify_input(job_input *input, const request_limits *limits, buffer *out, problem *error);

#endif
