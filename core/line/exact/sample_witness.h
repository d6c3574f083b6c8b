/* For the checking build: the witness on a sample, in the forms that the assumed orders allow. */
#ifndef CORE_LINE_EXACT_SAMPLE_WITNESS_H
#define CORE_LINE_EXACT_SAMPLE_WITNESS_H

#include "core/line/exact/nogoods.h"
#include "core/line/exact/symmetry.h"

/* The pushed witness and its mirror image, each with its twins sorted. Only those within the caps
 * are kept. */
typedef struct {
  bool meets_threshold; /* if so, symmetry promises a count of at least 1 */
  unsigned count;
  int64_t place[2][SAMPLE_MAX];
} sample_witness;

/* The caps of `s` must be set for the present question. */
void sample_witness_find(sample_witness *w, const symmetry *s, const lowdist_embedding *witness);

/* Whether the witness does what the nogood of `last` calls impossible. */
bool sample_witness_breaks(const sample_witness *w, bool mirrored, unsigned last,
                           const nogood *failure);

#endif
