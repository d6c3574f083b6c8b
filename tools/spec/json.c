/* JSON for people too: what is short stays on one line. Numbers keep their text. */
#include "tools/spec/write.h"

enum { LINE_WIDTH = 72, INDENT = 2 };

/* NOLINTBEGIN(misc-no-recursion): the depth is that of our own specification */

/* Nearly: escapes are not counted. */
static size_t width_on_one_line(node value) {
  size_t width = strlen(text_of(value)) + 2;
  for (size_t i = 0; i < count_of(value); i++) {
    width += width_on_one_line(item_at(value, i)) + 1;
    width += is_map(value) ? strlen(key_at(value, i)) + 4 : 0;
  }
  return width;
}

static void write_string(const char *text, const char *role, json_style style) {
  if (style == AS_HTML) {
    html("<span class=\"@\">", role);
  }
  putchar('"');
  for (; *text != '\0'; text++) {
    if (*text == '"' || *text == '\\' || *text == '\n') {
      printf("\\%c", *text == '\n' ? 'n' : *text);
    } else if ((unsigned char)*text < ' ') {
      printf("\\u%04x", (unsigned)*text);
    } else if (style == AS_HTML) {
      write_escaped(text, 1);
    } else {
      putchar(*text);
    }
  }
  fputs(style == AS_HTML ? "\"</span>" : "\"", stdout);
}

static void write_value(node value, size_t indent, json_style style) {
  if (is_string(value)) {
    write_string(text_of(value), "string", style);
    return;
  }
  if (!is_map(value) && !is_list(value)) {
    fputs(text_of(value), stdout);
    return;
  }
  bool broken = count_of(value) > 0 && indent + width_on_one_line(value) > LINE_WIDTH;
  putchar(is_map(value) ? '{' : '[');
  for (size_t i = 0; i < count_of(value); i++) {
    if (i > 0) {
      fputs(broken ? "," : ", ", stdout);
    }
    if (broken) {
      printf("\n%*s", (int)indent + INDENT, "");
    }
    if (is_map(value)) {
      write_string(key_at(value, i), "key", style);
      fputs(": ", stdout);
    }
    write_value(item_at(value, i), indent + INDENT, style);
  }
  if (broken) {
    printf("\n%*s", (int)indent, "");
  }
  putchar(is_map(value) ? '}' : ']');
}

/* NOLINTEND(misc-no-recursion) */

void write_json(node value, json_style style) { write_value(value, 0, style); }
