/* The checker alone, for lines of `u v` or `u v length`. Build it here with: cc -O2 -o check *.c */
#include "check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  struct row {
    char *u, *v;
    check_wide length; /* in parts of 10^18 */
  } * rows;
  char **names; /* by vertex, sorted */
  size_t count, name_count;
  check_wide unit;
  FILE *proof;
  long seconds;
} files;

#define NEED(holds, fault) ((holds) ? (void)0 : (fputs(fault "\n", stderr), exit(2)))

static int by_name(const void *a, const void *b) { return strcmp(*(char **)a, *(char **)b); }

static bool find(void *context, const char *name, size_t size, uint32_t *vertex) {
  const files *f = context;
  char **found = bsearch(&name, f->names, f->name_count, sizeof name, by_name);
  *vertex = found != NULL ? (uint32_t)(found - f->names) : 0;
  return found != NULL && strlen(name) == size;
}

static check_edge edge(void *context, size_t i) {
  const files *f = context;
  check_wide length = f->unit > 0 ? f->rows[i].length / f->unit : 0;
  NEED(length <= 1000000000, "The lengths need more than nine digits on a common scale.");
  check_edge e = {.length = (int64_t)length};
  find(context, f->rows[i].u, 0, &e.u), find(context, f->rows[i].v, 0, &e.v);
  return e;
}

static size_t read_on(void *f, char *bytes, size_t room) {
  return fread(bytes, 1, room, ((files *)f)->proof);
}

static bool may_work(void *f, uint64_t ticks) {
  return (void)ticks, clock() / CLOCKS_PER_SEC < ((files *)f)->seconds;
}

static check_wide length_of(const char *text) {
  size_t whole = strspn(text, "0123456789"), point = text[whole] == '.';
  size_t decimals = strspn(text + whole + point, "0123456789");
  NEED(whole + decimals > 0 && whole <= 18 && decimals <= 18 && text[whole + point + decimals] == 0,
       "A length must be a plain decimal, with at most 18 digits on each side of the point.");
  check_wide value = 0;
  for (size_t i = 0; i < whole + 18; i++) {
    value = 10 * value + (i < whole + decimals ? text[i + (i >= whole)] - '0' : 0);
  }
  return value;
}

static void read_graph(files *f, FILE *file) {
  long size = file != NULL && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  char *text = calloc((size_t)size + 2, 1);
  NEED(size >= 0 && text != NULL && fseek(file, 0, SEEK_SET) == 0 &&
           fread(text, 1, (size_t)size, file) == (size_t)size && strlen(text) == (size_t)size,
       "The graph cannot be read as text.");
  f->rows = calloc((size_t)size / 4 + 1, sizeof *f->rows),
  f->names = calloc((size_t)size / 2 + 2, sizeof text);
  NEED(f->rows != NULL && f->names != NULL, "There is no memory for the graph.");
  for (char *line = text, *end = NULL; *line != 0; line = end + 1) {
    *(end = line + strcspn(line, "\n")) = 0;
    char *u = strtok(line, " \t\r"), *v = strtok(NULL, " \t\r"), *length = strtok(NULL, " \t\r");
    if (u != NULL && *u != '#') {
      NEED(v != NULL && strtok(NULL, " \t\r") == NULL && f->count < 50000000,
           "A line must be `u v` or `u v length`, and there may be 50 million.");
      f->rows[f->count] = (struct row){u, v, length_of(length != NULL ? length : "1")};
      f->names[2 * f->count] = u, f->names[2 * f->count + 1] = v;
      for (check_wide rest = f->rows[f->count++].length, next = 0; rest != 0;
           f->unit = rest, rest = next) {
        next = f->unit % rest;
      }
    }
  }
  qsort(f->names, 2 * f->count, sizeof text, by_name);
  for (char **name = f->names; name < f->names + 2 * f->count; name++) {
    f->names[f->name_count] = *name;
    f->name_count += f->name_count == 0 || by_name(name, &f->names[f->name_count - 1]) != 0;
  }
}

static void print(const char *before, check_wide number) {
  char digits[41] = {0}, *at = digits + 40;
  for (; number > 0; number /= 10) {
    *--at = (char)('0' + number % 10);
  }
  printf("%s%s", before, at);
}

int main(int argc, char **argv) {
  NEED(argc == 3 || argc == 4, "Usage: check GRAPH PROOF [SECONDS]");
  static files f;
  f.proof = fopen(argv[2], "rb"), f.seconds = argc == 4 ? strtol(argv[3], NULL, 10) : 600;
  NEED(f.proof != NULL, "The proof cannot be read.");
  read_graph(&f, fopen(argv[1], "rb"));
  check_verdict said;
  check_proof(&(check_input){(uint32_t)f.name_count, f.count, UINT32_MAX, &f, edge, find, read_on,
                             may_work},
              &said);
  if (said.status != CHECK_PASSED) {
    fprintf(stderr, "%s\n", said.message);
    return said.status == CHECK_REJECTED ? 3 : 1;
  }
  printf("{\"host\": \"%s\", ", said.host);
  print("\"lower_bound_exact\": \"", said.num);
  print(said.den > 1 ? "/" : "", said.den > 1 ? said.den : 0);
  puts("\"}");
}
