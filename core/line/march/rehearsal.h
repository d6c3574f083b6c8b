/* For the checking build: the march first walks along the witness and its mirror image. No rule may
 * refuse a step, and no failure that is stored later may cover a state on the way. */
#ifndef CORE_LINE_MARCH_REHEARSAL_H
#define CORE_LINE_MARCH_REHEARSAL_H

#include "core/line/march/march.h"

/* Call it after march_ask. It does nothing if the witness misses the threshold. */
void march_rehearse(march *m, distance_oracle *oracle);

/* Whether a stored failure covers a state of the witness at the march's depth. */
bool march_excludes_witness(const march *m);

#endif
