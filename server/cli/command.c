#include "server/cli/command.h"

#include "api/base/spelling.h"
#include "server/base/cgroup.h"
#include "server/config.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <uv.h>

#define FLAG_SIZE 32
#define READ_STEP ((size_t)1 << 16)
#define HELP_INDENT 25
#define HELP_WIDTH 100

enum {
  FLAG_OWN = OPTION_COUNT,
  FLAG_HELP = FLAG_OWN + MOST_OWN_FLAGS,
  FLAG_LIMITS,
  FLAG_COUNT = FLAG_LIMITS + MOST_COMMAND_FLAGS
};
/* getopt_long returns a long flag as FIRST_FLAG plus its number, which no character can equal. */
#define FIRST_FLAG 256

typedef struct {
  const command_info *command;
  char names[OPTION_COUNT][FLAG_SIZE]; /* with hyphens */
  const char *values[FLAG_COUNT];
  buffer files[OPTION_COUNT];
  bool took_standard_input;
} invocation;

static bool has_flag(const invocation *call, option_id id) {
  for (int i = 0; i < MOST_OWN_FLAGS && call->command->own_flags[i].name; i++) {
    if (strcmp(call->command->own_flags[i].name, option_table[id].name) == 0) {
      return false;
    }
  }
  return id != OPTION_GRAPH && !option_table[id].is_label &&
         (option_table[id].uses & call->command->use);
}

static void print_flag(const char *name, const char *placeholder, const char *help) {
  int width = printf("  --%s %s", name, placeholder ? placeholder : "");
  printf("%*s%s\n", HELP_INDENT - width, "", help);
}

static void print_choices(const char *rest) {
  while (*rest) {
    size_t size = strnlen(rest, HELP_WIDTH - HELP_INDENT);
    while (rest[size] != '\0' && rest[size] != ' ') {
      size--;
    }
    printf("%*s%.*s\n", HELP_INDENT, "", (int)size, rest);
    rest += size + (rest[size] == ' ');
  }
}

static void print_help(const invocation *call) {
  const command_info *command = call->command;
  printf("%s\n\n", command->usage);
  for (int i = 0; i < MOST_OWN_FLAGS && command->own_flags[i].name; i++) {
    const own_flag *own = &command->own_flags[i];
    print_flag(own->name, own->placeholder, own->help);
  }
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    const option_info *option = &option_table[id];
    if (has_flag(call, id)) {
      print_flag(call->names[id], option->placeholder, option->help);
      print_choices(option->choice ? option_choices(option).text : "");
    }
  }
  puts(
      "\nLimits, which variables such as LOWDIST_MAX_EDGES set too. BYTES may end in K, M or G.\n");
  config_print_flags(ROLE_COMMAND, HELP_INDENT, stdout);
}

static void list_flags(invocation *call, struct option *flags) {
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    char *name = call->names[id];
    snprintf(name, FLAG_SIZE, "%s", option_table[id].name);
    for (char *underscore = strchr(name, '_'); underscore; underscore = strchr(name, '_')) {
      *underscore = '-';
    }
    if (has_flag(call, id)) {
      int argument = option_table[id].placeholder ? required_argument : optional_argument;
      *flags++ = (struct option){name, argument, NULL, FIRST_FLAG + (int)id};
    }
  }
  for (size_t i = 0; config_command_flag(i); i++) {
    *flags++ = (struct option){config_command_flag(i), required_argument, NULL,
                               FIRST_FLAG + FLAG_LIMITS + (int)i};
  }
  *flags++ = (struct option){"help", no_argument, NULL, FIRST_FLAG + FLAG_HELP};
  for (int i = 0; i < MOST_OWN_FLAGS; i++) { /* one without a name ends the list */
    *flags++ = (struct option){call->command->own_flags[i].name, required_argument, NULL,
                               FIRST_FLAG + FLAG_OWN + i};
  }
}

static bool refuse_flag(const struct option *flags, const char *typed, problem *error) {
  const char *names[FLAG_COUNT + 1] = {0};
  for (size_t i = 0; flags[i].name; i++) {
    names[i] = flags[i].name;
  }
  span flag = {typed, strcspn(typed, "=")};
  const char *meant = nearest_word(span_after(flag, strspn(typed, "-")), names);
  if (meant) {
    return problem_set(error, PROBLEM_UNKNOWN_OPTION, "There is no option %s. Did you mean --%s?",
                       QUOTE(flag), meant);
  }
  return problem_set(error, PROBLEM_UNKNOWN_OPTION, "There is no option %s. --help lists them.",
                     QUOTE(flag));
}

static bool is_switch_value(const char *word) {
  return word && (strcmp(word, "true") == 0 || strcmp(word, "false") == 0);
}

static bool take_file_name(invocation *call, const char *name, problem *error) {
  const char *second = call->command->second_file;
  if (second && call->values[FLAG_OWN]) {
    return problem_set(error, PROBLEM_INVALID_REQUEST, "Give one FILE and one %s, but %s follows.",
                       second, QUOTE_STRING(name));
  }
  if (second && call->values[OPTION_GRAPH]) {
    call->values[FLAG_OWN] = name;
    call->took_standard_input = strcmp(name, "-") == 0;
    return true;
  }
  if (call->values[OPTION_GRAPH]) {
    return problem_set(error, PROBLEM_INVALID_REQUEST, "Give one FILE, but %s follows %s.",
                       QUOTE_STRING(name), QUOTE_STRING(call->values[OPTION_GRAPH]));
  }
  call->values[OPTION_GRAPH] = name;
  return true;
}

static bool parse_flags(invocation *call, int argc, char **argv, problem *error) {
  struct option flags[FLAG_COUNT + 1] = {0};
  list_flags(call, flags);
  optind = 0; /* makes glibc start afresh */
  /* The leading - keeps the arguments in order, so that `at` is the one being read. */
  for (int at = 1, flag; (flag = getopt_long(argc, argv, "-:h", flags, NULL)) != -1; at = optind) {
    if (flag == '?') {
      return refuse_flag(flags, argv[at], error);
    }
    if (flag == ':') {
      return problem_set(error, PROBLEM_INVALID_OPTION, "%s needs a value.",
                         QUOTE_STRING(argv[at]));
    }
    if (flag == 'h' || flag == FIRST_FLAG + FLAG_HELP) {
      call->values[FLAG_HELP] = "";
    } else if (flag >= FIRST_FLAG) {
      const char *value = optarg;
      if (value == NULL) { /* a switch; getopt_long leaves a true or false after a space unread */
        value = is_switch_value(argv[optind]) ? argv[optind++] : "true";
      }
      call->values[flag - FIRST_FLAG] = value;
    } else if (!take_file_name(call, argv[at], error)) {
      return false;
    }
  }
  for (; optind < argc; optind++) {
    if (!take_file_name(call, argv[optind], error)) {
      return false;
    }
  }
  return true;
}

bool command_cannot_read(const char *path, int cause, problem *error) {
  return problem_set(error, PROBLEM_INVALID_REQUEST, "Cannot read %s: %s.", QUOTE_STRING(path),
                     strerror(cause));
}

static bool refuse_path(const option_info *option, const char *path, int cause, problem *error) {
  command_cannot_read(path, cause, error);
  if (option->choice) {
    word_list words = {""};
    for (unsigned i = 0; option->choice(i); i++) {
      word_list_add(&words, "", option->choice(i), false);
    }
    problem_set(error, error->code, "%s A %s is %s or a file.", error->detail, option->name,
                words.text);
  }
  return false;
}

static bool read_file(invocation *call, option_id id, size_t most, problem *error) {
  const char *path = call->values[id];
  buffer *content = &call->files[id];
  bool piped = strcmp(path, "-") == 0;
  if (piped && call->took_standard_input) {
    return problem_set(error, PROBLEM_INVALID_REQUEST, "Only one file can be standard input.");
  }
  call->took_standard_input |= piped;
  FILE *file = piped ? stdin : fopen(path, "rb");
  while (file && !feof(file) && !ferror(file) && content->size <= most &&
         buffer_reserve(content, READ_STEP)) {
    content->size += fread(content->data + content->size, 1, READ_STEP, file);
    content->data[content->size] = '\0';
  }
  int cause = !file || ferror(file) ? errno : 0;
  if (file && !piped) {
    fclose(file);
  }
  if (cause != 0) {
    return refuse_path(&option_table[id], path, cause, error);
  }
  if (content->failed) {
    return problem_no_memory(error);
  }
  if (content->size == 0) {
    return problem_set(error, PROBLEM_EMPTY_INPUT, "%s is empty.", QUOTE_STRING(path));
  }
  return content->size <= most ||
         problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                     "%s has more than %zu bytes. Raise --max-text.", QUOTE_STRING(path), most);
}

/* The first release knew no word for a tree, and took `--host tree` for a file of that name. */
static bool is_file_as_before(const invocation *call, const char *word) {
  struct stat file;
  bool is_file = host_named(span_of(word))->places == PLACES_FOUND_NODES &&
                 !call->values[OPTION_TOPOLOGY] && stat(word, &file) == 0 && !S_ISDIR(file.st_mode);
  if (is_file) {
    fprintf(stderr, "note: The host is the file %s. To have a %s found, rename that file.\n", word,
            word);
  }
  return is_file;
}

static bool names_file(const invocation *call, option_id id) {
  const char *value = call->values[id];
  const option_info *option = &option_table[id];
  for (unsigned i = 0; option->choice && option->choice(i); i++) {
    if (strcmp(value, option->choice(i)) == 0) {
      return id == OPTION_HOST && is_file_as_before(call, value);
    }
  }
  return option->is_document;
}

static bool run(invocation *call, problem *error) {
  if (!call->values[OPTION_GRAPH]) {
    return problem_set(error, PROBLEM_INVALID_REQUEST,
                       "Give the graph's FILE, or - for standard input. --help lists the options.");
  }
  if (call->command->second_file && !call->values[FLAG_OWN]) {
    return problem_set(error, PROBLEM_INVALID_REQUEST, "Give the graph's FILE, and then the %s.",
                       call->command->second_file);
  }
  request_limits limits = {0};
  if (!config_read_command(call->values + FLAG_LIMITS, &limits.read, error)) {
    return false;
  }
  request_field fields[OPTION_COUNT];
  job_request request = {.fields = fields};
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    const char *value = call->values[id];
    bool is_file = value && names_file(call, id);
    if (is_file && !read_file(call, id, limits.read.bytes, error)) {
      return false;
    }
    if (id == OPTION_GRAPH) {
      request.body = buffer_span(&call->files[id]);
    } else if (value) {
      fields[request.field_count++] = (request_field){
          span_of(option_table[id].name), is_file ? buffer_span(&call->files[id]) : span_of(value)};
    }
  }
  job_input *input = input_read(&request, &limits, call->command->use, error);
  bool ok = input && call->command->run(input, &limits, call->values + FLAG_OWN, error);
  input_free(input);
  return ok;
}

int command_main(const command_info *command, int argc, char **argv) {
  invocation call = {.command = command};
  problem error = {0};
  bool ok = parse_flags(&call, argc, argv, &error);
  if (ok && call.values[FLAG_HELP]) {
    print_help(&call);
    return EXIT_SUCCESS;
  }
  ok = ok && run(&call, &error);
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    buffer_free(&call.files[id]);
  }
  if (ok) {
    return EXIT_SUCCESS;
  }
  if (error.code == PROBLEM_NONE) {
    fprintf(stderr, "lowdist: %s\n", error.detail);
    return EXIT_FAILURE;
  }
  fprintf(stderr, "lowdist: %s [%s", error.detail, problem_name(error.code));
  if (error.line > 0) {
    fprintf(stderr, ", line %zu", error.line);
  }
  fputs("]\n", stderr);
  return problem_status(error.code) < 500 ? EXIT_BAD_INPUT : EXIT_FAILURE;
}

size_t command_memory(void) {
  uint64_t machine = uv_get_total_memory(), container = (uint64_t)cgroup_read("").memory;
  return (container != 0 && container < machine ? container : machine) / 2;
}

void command_print_warning(const warning *item) {
  fprintf(stderr, "warning: %s [%s]\n", item->detail, warning_name(item->code));
}

void command_print_warnings(const job_input *input) {
  for (size_t i = 0; i < input->warnings.count; i++) {
    command_print_warning(&input->warnings.items[i]);
  }
}

bool command_cannot_write(const char *path, int cause, problem *error) {
  return problem_set(error, PROBLEM_NONE, "Cannot write %s: %s.",
                     path ? QUOTE_STRING(path) : "the output", strerror(cause));
}

bool command_write(const char *path, const buffer *content, problem *error) {
  if (content->failed) {
    return problem_no_memory(error);
  }
  FILE *file = path ? fopen(path, "wb") : stdout;
  span bytes = buffer_span(content);
  bool written = file && fwrite(bytes.start, 1, bytes.size, file) == bytes.size;
  bool flushed = file && (path ? fclose(file) : fflush(file)) == 0;
  return (written && flushed) || command_cannot_write(path, errno, error);
}
