/* Guesses which word was meant. */
#ifndef API_BASE_SPELLING_H
#define API_BASE_SPELLING_H

#include "api/base/span.h"

/* The nearest of some words, the last of which is followed by NULL. Case, and hyphens against
 * underscores, make no difference. */
const char *nearest_word(span typed, const char *const *words);

#endif
