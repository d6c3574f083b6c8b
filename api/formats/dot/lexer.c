#include "api/formats/dot/lexer.h"

#include "api/formats/text/scan.h"

/* Stops at a comment that is never closed. */
static void skip_comments(span *rest) {
  for (skip_space(rest);; skip_space(rest)) {
    const char *close =
        starts_with(*rest, "/*") ? memmem(rest->start + 2, rest->size - 2, "*/", 2) : NULL;
    if (close) {
      *rest = span_between(close + 2, span_end(*rest));
    } else if (first_of(*rest) == '#' || starts_with(*rest, "//")) {
      take_line(rest);
    } else {
      return;
    }
  }
}

static bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '.' || (unsigned char)c >= 0x80;
}

/* Each of these measures the token at the start of a text; 0 means that it is not closed. */

static size_t word_size(span text) {
  size_t size = 1;
  for (bool has_sign = false; size < text.size; size++) {
    if (!is_word_character(text.start[size])) {
      /* The sign in 1e-3. Graphviz wants quotes around that, but people leave them out. */
      if (has_sign || size + 1 == text.size || !is_number((span){text.start, size + 2})) {
        break;
      }
      has_sign = true;
    }
  }
  return size;
}

static size_t string_size(span text) {
  for (size_t size = 1; size < text.size; size++) {
    if (text.start[size] == '"') {
      return size + 1;
    }
    size += text.start[size] == '\\';
  }
  return 0;
}

static size_t html_size(span text) {
  for (size_t size = 0, depth = 0; size < text.size; size++) {
    depth += text.start[size] == '<';
    if (text.start[size] == '>' && --depth == 0) {
      return size + 1;
    }
  }
  return 0;
}

/* Moves from the end of a string to the start of one that a + joins to it. */
static bool find_joined_string(span *rest) {
  skip_comments(rest);
  if (first_of(*rest) != '+') {
    return false;
  }
  *rest = span_after(*rest, 1);
  skip_comments(rest);
  return first_of(*rest) == '"';
}

static size_t joined_strings_size(span text) {
  for (span rest = text;;) {
    size_t size = string_size(rest);
    const char *end = rest.start + size;
    rest = span_after(rest, size);
    if (size == 0 || !find_joined_string(&rest)) {
      return size == 0 ? 0 : (size_t)(end - text.start);
    }
  }
}

dot_token take_dot_token(span *rest) {
  skip_comments(rest);
  char first = first_of(*rest), second = first_of(span_after(*rest, rest->size > 0));
  dot_token token = {DOT_MARK, {rest->start, 1}};
  if (rest->size == 0) {
    return (dot_token){DOT_END, *rest};
  }
  if (first == '-' && is_among(second, "->")) {
    token = (dot_token){DOT_EDGE, {rest->start, 2}};
  } else if (is_word_character(first) || (first == '-' && (is_digit(second) || second == '.'))) {
    token = (dot_token){DOT_WORD, {rest->start, word_size(*rest)}};
  } else if (first == '"') {
    token = (dot_token){DOT_QUOTED, {rest->start, joined_strings_size(*rest)}};
  } else if (first == '<') {
    token = (dot_token){DOT_HTML, {rest->start, html_size(*rest)}};
  }
  if (token.text.size == 0 || (first == '/' && second == '*')) {
    token = (dot_token){DOT_UNCLOSED, *rest};
  }
  *rest = span_after(*rest, token.text.size);
  return token;
}

/* A backslash escapes a quote or a line end, and otherwise stays. */
static void add_unescaped(buffer *out, span content) {
  while (content.size > 0) {
    size_t size = *content.start == '\\' ? 2 : 1;
    if (starts_with(content, "\\\"")) {
      buffer_add_char(out, '"');
    } else if (starts_with(content, "\\\r\n")) {
      size = 3;
    } else if (!starts_with(content, "\\\n")) {
      buffer_add(out, content.start, size);
    }
    content = span_after(content, size);
  }
}

span dot_token_value(dot_token token, buffer *scratch) {
  if (token.kind == DOT_WORD) {
    return token.text;
  }
  span inner = {token.text.start + 1, token.text.size - 2}, rest = token.text;
  if (token.kind == DOT_HTML || (!contains(inner, '\\') && !contains(inner, '"'))) {
    return inner;
  }
  buffer_clear(scratch);
  do {
    size_t size = string_size(rest);
    add_unescaped(scratch, (span){rest.start + 1, size - 2});
    rest = span_after(rest, size);
  } while (find_joined_string(&rest));
  return buffer_span(scratch);
}
