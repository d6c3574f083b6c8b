/* The result object, alone or as a part of other JSON. */
#ifndef API_OUTPUT_JSON_H
#define API_OUTPUT_JSON_H

#include "api/output/answer.h"

/* The layout is the embedding, and a tree that the solver chose. */
void put_result(buffer *out, const job_answer *answer, bool with_layout);
/* The members of a result that its digest holds. */
void put_digest_members(buffer *out, const lowdist_result *result);

#endif
