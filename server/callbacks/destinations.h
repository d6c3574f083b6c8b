/* Where callbacks may go. A caller chooses the address and this server makes the request, so the
 * operator's list is all that keeps callers out of the server's own network. Addresses are parsed
 * by libcurl, which also makes the request, so the two cannot disagree. */
#ifndef SERVER_CALLBACKS_DESTINATIONS_H
#define SERVER_CALLBACKS_DESTINATIONS_H

#include "api/base/problem.h"

enum { MOST_DESTINATIONS = 64, RECEIVER_SIZE = 288, PREFIX_PATH_SIZE = 512 };

typedef struct {
  char receiver[RECEIVER_SIZE]; /* "scheme://host:port", in lower case */
  char path[PREFIX_PATH_SIZE];
} destination;

/* Start it from zero. */
typedef struct {
  size_t count;
  destination items[MOST_DESTINATIONS];
} destination_list;

/* Adds prefixes, which commas or spaces separate. `flag` names their source in an error. */
bool destinations_add(destination_list *allowed, const char *flag, const char *prefixes,
                      problem *error);
/* The receiver of a URL that lies under some prefix, which lasts as long as the list; or NULL. */
const char *destinations_admit(const destination_list *allowed, const char *url, problem *error);

#endif
