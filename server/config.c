#include "server/config.h"

#include "api/base/spelling.h"
#include "core/lowdist.h"
#include "server/base/cgroup.h"
#include "server/base/log.h"
#include "server/base/quantity.h"
#include "server/base/thread.h"
#include "server/memory_plan.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

typedef enum { COUNT, BYTES, DURATION, TEXT, ORIGINS, HOSTS, PREFIXES, LEVEL } flag_kind;

typedef struct {
  const char *name, *placeholder;
  unsigned roles;
  flag_kind kind;
  size_t offset;       /* of its member of config */
  const char *initial; /* or NULL, and then the help says what happens */
  int64_t least, most; /* for a DURATION, in milliseconds */
  const char *help;
} flag;

#define BOTH (ROLE_SERVE | ROLE_WORKER)
#define READERS (ROLE_SERVE | ROLE_COMMAND)
#define AT(member) offsetof(config, member)
#define PLENTY (INT64_C(1) << 50) /* stands for no upper limit */

/* clang-format off */
static const flag flags[] = {
  {"listen", "HOST:PORT", ROLE_SERVE, TEXT, AT(listen), DEFAULT_LISTEN, 0, 0,
   "where to serve; port 0 takes a free one"},
  {"listen", "HOST:PORT", ROLE_WORKER, TEXT, AT(listen), NULL, 0, 0,
   "serve /healthz, /readyz and /metrics here (nowhere)"},
  {"listen", "HOST:PORT", ROLE_HEALTH, TEXT, AT(listen), DEFAULT_LISTEN, 0, 0,
   "where the service listens"},
  {"store", "S", BOTH, TEXT, AT(store), "lowdist.db", 0, 0,
   "a SQLite file's path, a postgresql:// URL, or libpq's host=... settings"},
  {"workers", "N", ROLE_SERVE, COUNT, AT(workers), NULL, 0, 4096,
   "solver threads; 0 serves the API alone (one a core)"},
  {"workers", "N", ROLE_WORKER, COUNT, AT(workers), NULL, 1, 4096,
   "solver threads (one a core)"},
  {"api-keys-file", "F", ROLE_SERVE, TEXT, AT(api_keys_file), NULL, 0, 0,
   "one key a line; SIGHUP reads it again (no keys)"},
  {"cors-origin", "O", ROLE_SERVE, ORIGINS, AT(cors_origins), NULL, 0, 0,
   "sites whose pages may call, such as https://example.org, or * (none)"},
  {"allow-host", "NAME", ROLE_SERVE, HOSTS, AT(allowed_hosts), NULL, 0, 0,
   "public names of a server without keys, *.DOMAIN, or * (none)"},
  {"callback-allow", "PREFIX", ROLE_SERVE, PREFIXES, AT(callback_destinations), NULL, 0, 0,
   "where callbacks may go, such as https://example.org/hooks/ (nowhere)"},
  {"callback-secret-file", "F", ROLE_SERVE, TEXT, AT(callback_secret_file), NULL, 0, 0,
   "the whsec_ secret that signs them; SIGHUP reads it again"},
  {"max-body", "BYTES", ROLE_SERVE, BYTES, AT(max_body), NULL, 1, PLENTY,
   "of a request as it is sent (512M)"},
  {"max-text", "BYTES", ROLE_SERVE, BYTES, AT(max_text), NULL, 1, PLENTY,
   "of a file after unpacking (as --max-body)"},
  {"max-text", "BYTES", ROLE_COMMAND, BYTES, AT(max_text), NULL, 1, PLENTY,
   "of a file, packed or unpacked (512M)"},
  {"upload-memory", "BYTES", ROLE_SERVE, BYTES, AT(upload_memory), NULL, 1, PLENTY,
   "for all uploads together (1G, or --max-body if that is more)"},
  {"reply-memory", "BYTES", ROLE_SERVE, BYTES, AT(reply_memory), NULL, 1, PLENTY,
   "of large answers that wait for their readers (512M)"},
  {"read-memory", "BYTES", READERS, BYTES, AT(read_memory), NULL, 1, PLENTY,
   "for reading one graph (1G)"},
  {"max-vertices", "N", READERS, COUNT, AT(max_vertices), "5000000", 1, LOWDIST_MAX_VERTICES,
   "of one graph"},
  {"max-edges", "N", READERS, COUNT, AT(max_edges), "25000000", 1, LOWDIST_MAX_EDGES,
   "of one graph"},
  {"max-time", "SECONDS", BOTH, DURATION, AT(max_time_ms), "3600", 1, PLENTY,
   "of solving one job"},
  {"job-memory", "BYTES", BOTH, BYTES, AT(job_memory), NULL, 1, PLENTY,
   "for solving one job (1G)"},
  {"max-proof", "BYTES", BOTH, BYTES, AT(max_proof), "64M", 1, PLENTY,
   "of one job's proof"},
  {"max-queued", "N", ROLE_SERVE, COUNT, AT(max_queued), "10000", 1, PLENTY,
   "jobs that may wait for a worker"},
  {"max-queued-per-key", "N", ROLE_SERVE, COUNT, AT(max_queued_per_key), NULL, 1, PLENTY,
   "of those, from one API key (as --max-queued)"},
  {"max-attempts", "N", BOTH, COUNT, AT(max_attempts), NULL, 1, PLENTY,
   "workers that may die under one job before it fails (25)"},
  {"max-connections", "N", BOTH, COUNT, AT(max_connections), NULL, 1, 1000000,
   "open at once (4096)"},
  {"client-timeout", "SECONDS", BOTH, DURATION, AT(client_timeout_ms), "30", 100, PLENTY,
   "that a client may be silent, or lag behind --min-rate"},
  {"min-rate", "BYTES", BOTH, BYTES, AT(min_rate), "16K", 1, PLENTY,
   "that a client must send or read each second"},
  {"retention", "SECONDS", ROLE_SERVE, DURATION, AT(retention_ms), "30d", 1, PLENTY,
   "after which a finished job is deleted"},
  {"lease", "SECONDS", BOTH, DURATION, AT(lease_ms), "5", 200, 3600000,
   "after which a silent worker's job runs again"},
  {"log-level", "LEVEL", BOTH, LEVEL, AT(log_level), "info", 0, 0,
   "debug, info, warning or error"},
};
/* clang-format on */

enum { FLAG_COUNT = sizeof flags / sizeof flags[0], UNSET = -1, NAME_SIZE = 40, HELP_COLUMN = 28 };

static bool is_origin(span text) {
  const char *colon = memmem(text.start, text.size, "://", 3);
  span host = colon ? span_between(colon + 3, span_end(text)) : (span){"", 0};
  return span_is(text, "*") || span_is(text, "null") ||
         (host.size > 0 && !memchr(host.start, '/', host.size) &&
          !memchr(host.start, '*', host.size));
}

static bool is_host_pattern(span text) {
  bool has_wildcard = text.size > 2 && memcmp(text.start, "*.", 2) == 0;
  span name = span_after(text, has_wildcard ? 2 : 0);
  return span_is(text, "*") || (name.size > 0 && strcspn(name.start, ":/*") >= name.size);
}

static bool add_sites(site_list *sites, flag_kind kind, const char *name, const char *text,
                      problem *error) {
  const char *expected = kind == ORIGINS ? "origins such as https://example.org"
                                         : "names such as jobs.example.org, without a port";
  while (*(text += strspn(text, ", ")) != '\0') {
    span site = {text, strcspn(text, ", ")};
    text += site.size;
    if (site.start[site.size - 1] == (kind == ORIGINS ? '/' : '.')) {
      site.size--;
    }
    if (!(kind == ORIGINS ? is_origin(site) : is_host_pattern(site)) || sites->count == MAX_SITES) {
      return problem_set(error, PROBLEM_INVALID_OPTION, "%s takes up to %d %s, not %s", name,
                         MAX_SITES, expected, QUOTE(site));
    }
    sites->items[sites->count++] = site;
  }
  return true;
}

static bool set_level(int64_t *level, const char *name, const char *text, problem *error) {
  for (*level = LOG_DEBUG; *level <= LOG_ERROR; ++*level) {
    if (strcasecmp(text, log_level_name((log_level)*level)) == 0) {
      return true;
    }
  }
  return problem_set(error, PROBLEM_INVALID_OPTION,
                     "%s takes debug, info, warning or error, not %s", name, QUOTE_STRING(text));
}

static bool set_number(int64_t *number, const flag *flag, const char *name, const char *text,
                       problem *error) {
  static const struct {
    const quantity_unit *units;
    const char *description;
    double shown_per_unit;
  } kinds[] = {[COUNT] = {count_units, "a whole number", 1},
               [BYTES] = {byte_units, "bytes, such as 1000000, 64K, 512M or 2G,", 1},
               [DURATION] = {duration_units, "seconds, or a time such as 90m, 12h or 30d,", 1e-3}};
  if (quantity_read(span_of(text), kinds[flag->kind].units, number) && *number >= flag->least &&
      *number <= flag->most && (flag->kind != COUNT || !strchr(text, '.'))) {
    return true;
  }
  double factor = kinds[flag->kind].shown_per_unit;
  char upper[NAME_SIZE] = "up";
  if (flag->most < PLENTY) {
    snprintf(upper, sizeof upper, "to %.15g", (double)flag->most * factor);
  }
  return problem_set(error, PROBLEM_INVALID_OPTION, "%s takes %s from %.15g %s, not %s", name,
                     kinds[flag->kind].description, (double)flag->least * factor, upper,
                     QUOTE_STRING(text));
}

/* `name` is the flag or the variable, as the user wrote it. */
static bool set(config *config, const flag *flag, const char *name, const char *text,
                problem *error) {
  void *member = (char *)config + flag->offset;
  switch (flag->kind) {
  case TEXT:
    *(const char **)member = text;
    return text[0] != '\0' || problem_set(error, PROBLEM_INVALID_OPTION, "%s is empty", name);
  case ORIGINS:
  case HOSTS:
    return add_sites(member, flag->kind, name, text, error);
  case PREFIXES:
    return destinations_add(member, name, text, error);
  case LEVEL:
    return set_level(member, name, text, error);
  default:
    return set_number(member, flag, name, text, error);
  }
}

static const flag *find_flag(role role, span name, problem *error) {
  const char *names[FLAG_COUNT + 1] = {0};
  size_t count = 0;
  bool of_other_role = false;
  for (const flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
    if (!(flag->roles & role)) {
      of_other_role |= span_is(name, flag->name);
    } else if (span_is(name, flag->name)) {
      return flag;
    } else {
      names[count++] = flag->name;
    }
  }
  const char *meant = nearest_word(name, names);
  if (of_other_role) {
    problem_set(error, PROBLEM_UNKNOWN_OPTION, "the flag %s belongs to `lowdist serve`",
                QUOTE(name));
  } else if (meant) {
    problem_set(error, PROBLEM_UNKNOWN_OPTION, "there is no flag %s; did you mean --%s?",
                QUOTE(name), meant);
  } else {
    problem_set(error, PROBLEM_UNKNOWN_OPTION, "there is no flag %s; --help lists them",
                QUOTE(name));
  }
  return NULL;
}

static bool read_arguments(config *config, int argc, char **argv, bool *given, problem *error) {
  for (int i = 1; i < argc && !config->wants_help; i++) {
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
      config->wants_help = true;
      continue;
    }
    if (strncmp(argv[i], "--", 2) != 0) { /* not quoted: it may be a URL with a password */
      return problem_set(error, PROBLEM_UNKNOWN_OPTION,
                         "argument %d is no flag; flags look like --workers 4", i);
    }
    span name = {argv[i] + 2, strcspn(argv[i] + 2, "=")};
    const flag *flag = find_flag(config->role, name, error);
    if (flag == NULL) {
      return false;
    }
    char written[NAME_SIZE];
    snprintf(written, sizeof written, "--%s", flag->name);
    const char *value = *span_end(name) == '=' ? span_end(name) + 1 : argv[++i];
    if (i == argc || strncmp(value, "--", 2) == 0) {
      return problem_set(error, PROBLEM_INVALID_OPTION, "%s needs a value", written);
    }
    given[flag - flags] = true;
    if (!set(config, flag, written, value, error)) {
      return false;
    }
  }
  return true;
}

static bool read_variable(config *config, const flag *flag, problem *error) {
  char name[NAME_SIZE];
  snprintf(name, sizeof name, "LOWDIST_%s", flag->name);
  for (char *at = name; *at != '\0'; at++) {
    *at = (char)(*at == '-' ? '_' : toupper(*at));
  }
  const char *text = getenv(name);
  if (text == NULL || text[0] == '\0') {
    text = flag->initial;
  }
  return text == NULL || set(config, flag, name, text, error);
}

bool config_read(config *config, role role, int argc, char **argv, problem *error) {
  *config = (struct config){.role = role, .workers = UNSET};
  bool given[FLAG_COUNT] = {0};
  if (!read_arguments(config, argc, argv, given, error)) {
    return false;
  }
  for (size_t i = 0; i < FLAG_COUNT && !config->wants_help; i++) {
    if (!given[i] && (flags[i].roles & role) && !read_variable(config, &flags[i], error)) {
      return false;
    }
  }
  if (config->callback_destinations.count > 0 && !config->callback_secret_file &&
      !config->wants_help) {
    return problem_set(
        error, PROBLEM_INVALID_OPTION,
        "callbacks are signed, so --callback-allow needs --callback-secret-file. Make "
        "one with: echo \"whsec_$(openssl rand -base64 32)\" > callback-secret");
  }
  bool workers_given = config->workers != UNSET;
  if (!workers_given) {
    config->workers = thread_core_count();
  }
  config->container_memory = cgroup_read("").memory;
  memory_plan_service(config, workers_given);
  return true;
}

void config_print_flags(role role, int column, FILE *out) {
  for (const flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
    if (flag->roles & role) {
      int width = fprintf(out, "  --%s %s", flag->name, flag->placeholder);
      fprintf(out, "%*s%s", column - width, "", flag->help);
      if (flag->initial != NULL) {
        fprintf(out, " (%s)", flag->initial);
      }
      fputc('\n', out);
    }
  }
}

void config_print_help(role role, FILE *out) {
  static const char *const usages[] = {
      [ROLE_SERVE] = "serve [flags]\n\nRuns the HTTP service and its solvers",
      [ROLE_WORKER] = "worker --store S [flags]\n\nSolves the jobs that `lowdist serve` stores",
      [ROLE_HEALTH] = "health [flags]\n\nExits with 0 if the service answers /healthz"};
  fprintf(out, "usage: lowdist %s.\n\n", usages[role]);
  config_print_flags(role, HELP_COLUMN, out);
  fputs("\nDefaults are in brackets. BYTES may end in K, M or G, and SECONDS in m, h or d.\n"
        "In a container, the defaults for memory shrink until all together fit its limit.\n"
        "Each flag is also a variable: --job-memory is LOWDIST_JOB_MEMORY.\n",
        out);
}

request_limits config_request_limits(const config *config) {
  request_limits limits = {DEFAULT_READ_LIMITS, .max_time = (double)config->max_time_ms / 1000};
  limits.read.bytes = (size_t)config->max_text;
  limits.read.vertices = (size_t)config->max_vertices;
  limits.read.edges = (size_t)config->max_edges;
  limits.read.memory = (size_t)config->read_memory;
  return limits;
}

static const flag *command_flag(size_t index) {
  for (const flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
    if ((flag->roles & ROLE_COMMAND) && index-- == 0) {
      return flag;
    }
  }
  return NULL;
}

const char *config_command_flag(size_t index) {
  const flag *flag = command_flag(index);
  assert(!flag || index < MOST_COMMAND_FLAGS);
  return flag ? flag->name : NULL;
}

bool config_read_command(const char *const *values, read_limits *limits, problem *error) {
  config config = {.role = ROLE_COMMAND, .container_memory = cgroup_read("").memory};
  const flag *flag = NULL;
  for (size_t i = 0; (flag = command_flag(i)) != NULL; i++) {
    char written[NAME_SIZE];
    snprintf(written, sizeof written, "--%s", flag->name);
    if (!(values[i] ? set(&config, flag, written, values[i], error)
                    : read_variable(&config, flag, error))) {
      return false;
    }
  }
  memory_plan_command(&config);
  *limits = config_request_limits(&config).read;
  return true;
}
