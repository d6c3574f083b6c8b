/* The result object, alone or as a part of other JSON. */
#ifndef API_OUTPUT_JSON_H
#define API_OUTPUT_JSON_H

#include "api/output/answer.h"

void put_result(buffer *out, const job_answer *answer);
/* The members of a result that its digest holds. */
void put_digest_members(buffer *out, const lowdist_result *result);

#endif
