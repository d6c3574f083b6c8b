/* HTML, and as much of Markdown as the specification's descriptions use. */
#include "tools/spec/write.h"

#include <stdarg.h>

void write_escaped(const char *text, size_t size) {
  for (size_t i = 0; i < size; i++) {
    if (strchr("<>&\"", text[i]) != NULL) {
      printf("&#%d;", text[i]);
    } else {
      putchar(text[i]);
    }
  }
}

void html(const char *markup, ...) {
  va_list texts;
  va_start(texts, markup);
  for (; *markup != '\0'; markup++) {
    if (*markup == '@') {
      const char *text = va_arg(texts, const char *);
      write_escaped(text, strlen(text));
    } else {
      putchar(*markup);
    }
  }
  va_end(texts);
}

static void write_inline(const char *text, const char *end) {
  bool in_code = false, in_bold = false;
  for (; text < end; text++) {
    if (*text == '`') {
      in_code = !in_code;
      html(in_code ? "<code>" : "</code>");
    } else if (!in_code && strncmp(text, "**", 2) == 0) {
      in_bold = !in_bold;
      html(in_bold ? "<strong>" : "</strong>");
      text++;
    } else {
      write_escaped(text, 1);
    }
  }
}

/* Where `mark` next comes, or `end` if that is sooner. */
static const char *find(const char *text, const char *end, const char *mark) {
  const char *found = strstr(text, mark);
  return found != NULL && found < end ? found : end;
}

static void write_list(const char *text, const char *end) {
  html("<ul>");
  while (text < end) {
    const char *item_end = find(text, end, "\n- ");
    html("<li>");
    write_inline(text + strlen("- "), item_end);
    html("</li>");
    text = item_end + (item_end < end);
  }
  html("</ul>");
}

static void write_code(const char *text, const char *end) {
  enum { CODE_INDENT = 4 };
  html("<pre>");
  while (text < end) {
    const char *line_end = find(text, end, "\n");
    size_t spaces = strspn(text, " ");
    text += spaces < CODE_INDENT ? spaces : CODE_INDENT;
    line_end += line_end < end;
    write_escaped(text, (size_t)(line_end - text));
    text = line_end;
  }
  html("</pre>");
}

void write_prose(const char *markdown) {
  const char *end = markdown + strlen(markdown);
  for (const char *block = markdown; block < end;) {
    const char *block_end = find(block, end, "\n\n");
    if (strncmp(block, "    ", 4) == 0) {
      write_code(block, block_end);
    } else if (strncmp(block, "- ", 2) == 0) {
      write_list(block, block_end);
    } else {
      block_end = find(block, block_end, "\n- ");
      html("<p>");
      write_inline(block, block_end);
      html("</p>");
    }
    block = block_end + strspn(block_end, "\n");
  }
}
