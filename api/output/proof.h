/* What a result says of its proof. */
#ifndef API_OUTPUT_PROOF_H
#define API_OUTPUT_PROOF_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "core/lowdist.h"

/* The member `proof`, if one was asked for. */
void put_proof_member(buffer *out, const lowdist_proof *proof);
/* For a job that has ended: why its proof is missing, or shows less than its bound. False if there
 * is nothing to say. */
bool proof_warning(const lowdist_result *result, warning *said);

#endif
