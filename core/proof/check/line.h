/* The line and the cycle. The steps refute a pushed layout whose distortion is below the bound. */
#ifndef PROOF_CHECK_LINE_H
#define PROOF_CHECK_LINE_H

#include "checker.h"

typedef struct line_state {
  uint32_t origin;
  search from_origin, near; /* the first has seen the whole component; the second is scratch */
  int64_t span, length;     /* no pair is stretched by more than their quotient */
  int64_t around;           /* the cycle is at least this long; 0 if it counts as the line */
} line_state;

line_state *line_of(checker *c);
uint32_t next_local_point(checker *c);
int64_t cap_of(checker *c, int64_t distance);

#endif
