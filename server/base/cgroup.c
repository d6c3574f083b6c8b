/* /proc/self/cgroup gives the process's path in each hierarchy, and /proc/self/mountinfo says which
 * part of a hierarchy shows where: see cgroups(7) and proc(5). */
#include "server/base/cgroup.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Version 1 writes "no limit" as a number near 2^63. */
#define UNLIMITED (INT64_C(1) << 60)

typedef struct {
  const char *top;     /* the group that shows at `place` */
  const char *place;   /* the mount point */
  const char *options; /* which name the controllers in version 1; NULL in version 2 */
} mount;

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path;
  return fits ? fopen(path, "re") : NULL;
}

/* The number after `key` on the first line that starts so, or 0, as for "max". `next` gets the
 * number after that. */
static int64_t read_number(const char *folder, const char *name, const char *key, int64_t *next) {
  FILE *file = open_in(folder, name);
  char line[128], *rest = "";
  int64_t number = 0;
  while (file != NULL && fgets(line, sizeof line, file) != NULL) {
    if (strncmp(line, key, strlen(key)) == 0) {
      number = strtoll(line + strlen(key), &rest, 10);
      break;
    }
  }
  if (next != NULL) {
    *next = strtoll(rest, NULL, 10);
  }
  if (file != NULL) {
    fclose(file);
  }
  return number;
}

static void tighten(int64_t *limit, int64_t other) {
  if (other > 0 && other < UNLIMITED && (*limit == 0 || other < *limit)) {
    *limit = other;
  }
}

static void read_group(const char *folder, cgroup_limits *limits) {
  tighten(&limits->memory, read_number(folder, "memory.max", "", NULL));
  tighten(&limits->memory, read_number(folder, "memory.high", "", NULL)); /* it stalls above that */
  tighten(&limits->memory, read_number(folder, "memory.limit_in_bytes", "", NULL));
  /* This one covers the ancestors that a container cannot see. */
  tighten(&limits->memory, read_number(folder, "memory.stat", "hierarchical_memory_limit ", NULL));
  int64_t period, quota = read_number(folder, "cpu.max", "", &period);
  if (quota == 0) {
    quota = read_number(folder, "cpu.cfs_quota_us", "", NULL);
    period = read_number(folder, "cpu.cfs_period_us", "", NULL);
  }
  if (quota > 0 && period > 0) {
    tighten(&limits->cores, (quota - 1) / period + 1);
  }
}

/* Reads the group at `path` and its ancestors, as far as the mount shows them. */
static void read_ancestry(const char *root, const mount *mount, const char *path,
                          cgroup_limits *limits) {
  size_t hidden = strcmp(mount->top, "/") == 0 ? 0 : strlen(mount->top);
  bool shown = strncmp(path, mount->top, hidden) == 0 &&
               (path[hidden] == '/' || path[hidden] == '\0') &&
               strstr(path + hidden, "/../") == NULL;
  char folder[PATH_MAX];
  if (!shown || snprintf(folder, sizeof folder, "%s%s%s", root, mount->place, path + hidden) >=
                    (int)sizeof folder) {
    return;
  }
  char *below = folder + strlen(root) + strlen(mount->place);
  read_group(folder, limits);
  for (char *slash; (slash = strrchr(below, '/')) != NULL;) {
    *slash = '\0';
    read_group(folder, limits);
  }
}

static bool is_listed(const char *list, const char *word) {
  size_t size = strlen(word);
  for (const char *at = list; (at = strstr(at, word)) != NULL; at += size) {
    if ((at == list || at[-1] == ',') && (at[size] == ',' || at[size] == '\0')) {
      return true;
    }
  }
  return false;
}

static bool holds(const mount *mount, const char *controllers) {
  if (mount->options == NULL) {
    return controllers[0] == '\0';
  }
  return (is_listed(controllers, "memory") && is_listed(mount->options, "memory")) ||
         (is_listed(controllers, "cpu") && is_listed(mount->options, "cpu"));
}

static void read_mount(const char *root, const mount *mount, cgroup_limits *limits) {
  FILE *groups = open_in(root, "proc/self/cgroup");
  char *line = NULL;
  for (size_t room = 0; groups != NULL && getline(&line, &room, groups) > 0;) {
    char *rest = line; /* NUMBER:CONTROLLERS:PATH */
    strsep(&rest, ":");
    const char *controllers = strsep(&rest, ":"), *path = strsep(&rest, "\n");
    if (path != NULL && holds(mount, controllers)) {
      read_ancestry(root, mount, path, limits);
    }
  }
  free(line);
  if (groups != NULL) {
    fclose(groups);
  }
}

/* mountinfo writes a space as \040 and a backslash, which systemd's names have, as \134. */
static char *unescaped(char *text) {
  char *out = text;
  for (const char *in = text; *in != '\0'; in++) {
    if (in[0] == '\\' && strspn(in + 1, "01234567") >= 3) {
      *out++ = (char)((in[1] - '0') * 64 + (in[2] - '0') * 8 + (in[3] - '0'));
      in += 3;
    } else {
      *out++ = *in;
    }
  }
  *out = '\0';
  return text;
}

/* A line is "ID PARENT DEVICE TOP PLACE ... - TYPE SOURCE OPTIONS". */
static bool parse_mount(char *line, mount *found) {
  char *tail = strstr(line, " - "), *top = NULL;
  if (tail == NULL) {
    return false;
  }
  *tail = '\0';
  tail += strlen(" - ");
  for (int i = 0; i < 4; i++) {
    top = strsep(&line, " ");
  }
  char *place = strsep(&line, " ");
  const char *type = strsep(&tail, " ");
  strsep(&tail, " ");
  const char *options = strsep(&tail, "\n");
  if (top == NULL || place == NULL || options == NULL) {
    return false;
  }
  bool is_second = strcmp(type, "cgroup2") == 0;
  *found = (mount){unescaped(top), unescaped(place), is_second ? NULL : options};
  return is_second || strcmp(type, "cgroup") == 0;
}

cgroup_limits cgroup_read(const char *root) {
  cgroup_limits limits = {0};
  FILE *mounts = open_in(root, "proc/self/mountinfo");
  char *line = NULL;
  for (size_t room = 0; mounts != NULL && getline(&line, &room, mounts) > 0;) {
    mount found;
    if (parse_mount(line, &found)) {
      read_mount(root, &found, &limits);
    }
  }
  free(line);
  if (mounts != NULL) {
    fclose(mounts);
  }
  /* Where a container has its own group, even if its /proc says nothing of it. */
  read_ancestry(root, &(mount){"/", "/sys/fs/cgroup", NULL}, "", &limits);
  return limits;
}
