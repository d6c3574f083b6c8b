/* A thread that listens for other processes' notices, and so knows whether the store is there. */
#ifndef SERVER_STORE_MONITOR_H
#define SERVER_STORE_MONITOR_H

#include "server/base/log.h"
#include "server/store/store.h"

typedef struct monitor monitor;

/* `reachable` is what the caller has just found. NULL if resources are short. */
monitor *monitor_start(const store_settings *settings, store_listener listener, logger *log,
                       bool reachable);
/* The last try to reach the store failed. */
bool monitor_store_is_down(const monitor *monitor);
/* The store has answered within the last two seconds. One that hangs is neither up nor down until
 * the attempt to reach it times out. */
bool monitor_store_is_up(const monitor *monitor);
/* Takes NULL. */
void monitor_stop(monitor *monitor);

#endif
