/* The checking build, with -DLOWDIST_CHECKING, in which the tests run. It also makes the assertions
 * that cost time, and can be handed a witness: an embedding that is known to exist. It then aborts
 * at the first bound, stored failure or pruning step that excludes the witness, which shows an
 * unsound rule where it fires, even if the answer would have come out right. CaDiCaL checks its
 * learnt clauses against a given solution in the same way. */
#ifndef CORE_BASE_CHECKING_H
#define CORE_BASE_CHECKING_H

#include <assert.h>
#include <stdbool.h>

#if defined(LOWDIST_CHECKING) && defined(NDEBUG)
#error "The checking build needs its assertions"
#endif

/* A constant rather than #ifdef, so that every build compiles and lints the checks. */
#ifdef LOWDIST_CHECKING
#define CHECKING true
#else
#define CHECKING false
#endif

#define assert_costly(condition) (CHECKING ? assert(condition) : (void)0)

#endif
