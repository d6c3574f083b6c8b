/* A bound from an earlier result comes without evidence, so a proof needs it found again. */
#ifndef CORE_TREE_EARLIER_BOUND_H
#define CORE_TREE_EARLIER_BOUND_H

#include "core/tree/forest.h"

/* If the forest's evidence falls short of the board's bound, works on the obstruction alone until
 * it does not, or the meter stops. No engine may be running. False if memory was short. */
bool find_bound_again(forest *f, meter *meter);

#endif
