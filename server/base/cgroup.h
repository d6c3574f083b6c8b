/* The limits that Linux's control groups put on this process: those of its container, its pod or
 * its systemd unit. */
#ifndef SERVER_BASE_CGROUP_H
#define SERVER_BASE_CGROUP_H

#include <stdint.h>

/* Each is 0 for no limit. */
typedef struct {
  int64_t memory; /* bytes */
  int64_t cores;  /* the quota of CPU time, rounded up */
} cgroup_limits;

/* The tightest over the process's own groups and their ancestors, in versions 1 and 2. `root` goes
 * before every path, and is "" but in tests. */
cgroup_limits cgroup_read(const char *root);

#endif
