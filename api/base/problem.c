#include "api/base/problem.h"

#include "api/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

#define PROBLEM_ROW(constant, name, status, title) [PROBLEM_##constant] = {name, title, status},
#define WARNING_ROW(constant, name) [WARNING_##constant] = (name),

static const struct {
  const char *name, *title;
  unsigned status;
} problems[] = {[PROBLEM_NONE] = {"", "", 200}, PROBLEM_CODES(PROBLEM_ROW)};

static const char *const warning_names[] = {WARNING_CODES(WARNING_ROW)};

const char *problem_name(problem_code code) { return problems[code].name; }
const char *problem_title(problem_code code) { return problems[code].title; }
unsigned problem_status(problem_code code) { return problems[code].status; }
const char *warning_name(warning_code code) { return warning_names[code]; }

__attribute__((format(printf, 2, 0))) static void
print_detail(char detail[DETAIL_SIZE], const char *format, va_list arguments) {
  char text[DETAIL_SIZE] = "";
  vsnprintf(text, sizeof text, format, arguments);
  /* vsnprintf may have cut a character in two, and the detail must be valid UTF-8. */
  size_t size = strlen(text);
  for (size_t done = utf8_valid_size((span){text, size}); done < size;
       done += utf8_valid_size((span){text + done, size - done})) {
    text[done] = '?';
  }
  memcpy(detail, text, size + 1);
}

bool problem_set(problem *error, problem_code code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_detail(error->detail, format, arguments);
  va_end(arguments);
  error->code = code;
  error->line = 0;
  return false;
}

bool problem_no_memory(problem *error) {
  return problem_set(error, PROBLEM_OUT_OF_MEMORY,
                     "Memory ran out. Try again later, or with a smaller input.");
}

void warning_add(warning_list *warnings, warning_code code, const char *format, ...) {
  if (warnings->count == MAX_WARNINGS) {
    return;
  }
  warning *added = &warnings->items[warnings->count++];
  added->code = code;
  va_list arguments;
  va_start(arguments, format);
  print_detail(added->detail, format, arguments);
  va_end(arguments);
}

/* The controls of ASCII, and U+0080 to U+009F, which UTF-8 writes as C2 80 to C2 9F. */
static bool is_control(span character) {
  const unsigned char *bytes = (const unsigned char *)character.start;
  return bytes[0] < ' ' || bytes[0] == 0x7F || (bytes[0] == 0xC2 && bytes[1] < 0xA0);
}

static int print_escape(char *out, char byte) {
  switch (byte) {
  case '\t':
    return sprintf(out, "\\t");
  case '\n':
    return sprintf(out, "\\n");
  default:
    return sprintf(out, "\\x%02X", (unsigned char)byte);
  }
}

quotation quote(span text) {
  quotation result = {"'"};
  char *out = result.text + 1;
  /* Up to here there is room for the longest character or escape, and the closing after it. */
  const char *last = result.text + sizeof result.text - sizeof "\\xFF...'";
  while (text.size > 0 && out <= last) {
    size_t size = utf8_character_size(text);
    if (size == 0 || is_control((span){text.start, size})) {
      size = 1;
      out += print_escape(out, *text.start);
    } else {
      out = mempcpy(out, text.start, size);
    }
    text = span_after(text, size);
  }
  stpcpy(out, text.size > 0 ? "...'" : "'");
  return result;
}
