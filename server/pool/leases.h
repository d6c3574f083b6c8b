/* A thread that renews the pool's leases. It has a connection of its own, so that no renewal waits
 * behind the writer's large results. */
#ifndef SERVER_POOL_LEASES_H
#define SERVER_POOL_LEASES_H

#include "server/store/store.h"

/* So that a few late rounds do not lose a lease. */
enum { ROUNDS_PER_LEASE = 5 };

/* The time from one round of renewals, or of maintenance, to the next. */
int64_t lease_period_ms(int64_t lease_ms);

typedef struct {
  job_claim claim;
  int64_t spent_us;
} lease;

/* Appends a `lease` for each attempt that is held. It is called on the keeper's thread. */
typedef void lease_lister(void *context, buffer *leases);

typedef struct lease_keeper lease_keeper;

/* NULL if resources are short. */
lease_keeper *lease_keeper_start(const store_settings *settings, lease_lister *list, void *context);
/* Takes NULL. */
void lease_keeper_stop(lease_keeper *keeper);

#endif
