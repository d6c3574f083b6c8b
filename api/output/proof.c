#include "api/output/proof.h"

#include "api/output/json_writer.h"
#include "api/output/reason.h"

#include <stdio.h>

void put_proof_member(buffer *out, const lowdist_proof *proof) {
  if (proof->state == LOWDIST_PROOF_NOT_ASKED) {
    return;
  }
  put_key(out, "proof");
  if (proof->size == 0) {
    put_string(out, NULL);
    return;
  }
  buffer_add_char(out, '{');
  put_ratio_members(out, "lower_bound", proof->lower_bound);
  put_count_member(out, "bytes", proof->size);
  buffer_add_char(out, '}');
}

bool proof_warning(const lowdist_result *result, warning *said) {
  static const char *const causes[] = {
      [LOWDIST_PROOF_NO_RULES] =
          "a proof speaks of all lines, cycles, trees or dendrograms, and the bound for a host "
          "graph or a topology holds for that one alone. Leave it out to get a proof",
      [LOWDIST_PROOF_UNFINISHED] = "the limit came first. Raise time_limit or work_limit, or "
                                   "continue the job with proof=true",
      [LOWDIST_PROOF_TOO_LARGE] =
          "the whole proof is too large. A server's --max-proof sets the limit, and a "
          "max_distortion below the bound has a smaller proof",
      [LOWDIST_PROOF_NO_MEMORY] = "memory ran short. On a server, raise --job-memory",
      [LOWDIST_PROOF_CANCELLED] =
          "the job was stopped first. Let it end by itself, or continue it with proof=true"};
  const lowdist_proof *proof = &result->proof;
  if (causes[proof->state] == NULL) {
    return false;
  }
  if (proof->size == 0) {
    said->code = WARNING_NO_PROOF;
    snprintf(said->detail, sizeof said->detail, "There is no proof: %s.", causes[proof->state]);
  } else {
    said->code = WARNING_PARTIAL_PROOF;
    snprintf(said->detail, sizeof said->detail, "The proof shows a lower bound of only %s: %s.",
             figure_of(proof->lower_bound).text, causes[proof->state]);
  }
  return true;
}
