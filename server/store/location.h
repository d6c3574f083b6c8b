/* What --store names. A text that was meant for a database may hold a password, so it must neither
 * become a file's name nor be quoted, however badly it is spelt. */
#ifndef SERVER_STORE_LOCATION_H
#define SERVER_STORE_LOCATION_H

#include <stdbool.h>

/* Whether it starts like one of libpq's two spellings: a URL, or "host=db dbname=jobs". */
bool location_is_postgres(const char *location);
/* What is wrong with such a location, in words that quote none of it, or NULL. */
const char *location_postgres_fault(const char *location);

#endif
