/* The line and the cycle. The steps refute a pushed layout whose distortion is below the bound. */
#ifndef PROOF_CHECK_LINE_H
#define PROOF_CHECK_LINE_H

#include "checker.h"

#include <stdlib.h>
#include <string.h>

typedef struct line_state {
  uint32_t origin;
  search from_origin, near; /* the first has seen the whole component; the second is scratch */
  int64_t span, length;     /* no pair is stretched by more than their quotient */
  int64_t depth, around;    /* of the farthest point; the least circumference, or 0 if not closed */
  struct sample *sample;
  struct march *march;
  void **slots;
  size_t slot_count;
} line_state;

line_state *line_of(checker *c);
uint32_t next_local_point(checker *c);
int64_t cap_of(checker *c, int64_t distance);
typedef enum { NOGOODS, LEMMAS, STATES, SHELVES } shelf;
void keep_in_slot(checker *c, shelf s, int64_t slot, void *record);
const void *look_in_slot(checker *c, shelf s, int64_t slot);
#define LAST_SLOT (1 << 24)

#endif
