/* A queue of chores with threads of its own, each with a connection to the store. Work of different
 * weight goes to different lanes, so that a quick request never waits behind a large one. */
#ifndef SERVER_LOOP_EXECUTOR_H
#define SERVER_LOOP_EXECUTOR_H

#include "server/base/list.h"
#include "server/store/store.h"

typedef struct chore {
  list link;
  void (*run)(struct chore *chore, store *store);
} chore;

typedef struct lane lane;

/* A heavy lane gives way to other threads, and gives memory back to the system after each chore. */
lane *lane_start(const char *name, size_t thread_count, bool heavy, const store_settings *settings);
void lane_add(lane *lane, chore *chore);
/* Finishes the chores that are there. Takes NULL. */
void lane_stop(lane *lane);

#endif
