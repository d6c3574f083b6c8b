/* The names by which a server without keys may be called. A site can point its own name at this
 * machine, and its page then counts as this server's (DNS rebinding). Nothing in such a request is
 * sure to tell it from a program's, but its Host is always a name that the site's owner holds. */
#ifndef SERVER_HTTP_HOST_NAMES_H
#define SERVER_HTTP_HOST_NAMES_H

#include "api/base/span.h"

enum { MOST_SEARCH_DOMAINS = 6, HOST_NAME_SIZE = 256 };

/* What this machine is called, and the domains in which its resolver looks for short names. */
typedef struct {
  char own[HOST_NAME_SIZE];
  char domains[MOST_SEARCH_DOMAINS][HOST_NAME_SIZE];
} local_names;

void local_names_read(local_names *names);

/* Of "name.:80", the name without its final dot and port. */
span host_name_of(span host);
/* Whether no stranger can hold the name: an address, a single word, or one in a domain that is
 * private by custom or is this machine's. */
bool host_name_is_local(const local_names *local, span name);
/* A pattern is a name, "*.domain" for all names under that, or "*". */
bool host_name_matches(span name, span pattern);

#endif
