#include "api/formats/text/scan.h"

#include "api/base/decimal.h"

#define LARGEST_COUNT (SIZE_MAX / 16)
#define NO_BREAK_SPACE "\xC2\xA0"

void skip_space(span *rest) {
  while (rest->size > 0 && is_space(*rest->start)) {
    *rest = span_after(*rest, 1);
  }
}

span take_line(span *rest) {
  skip_space(rest);
  span line = span_between(rest->start, find_or_end(*rest, '\n'));
  *rest = span_after(*rest, line.size);
  return span_trim(line);
}

span take_content_line(span *rest, const char *comment_marks) {
  span line = take_line(rest);
  while (is_among(first_of(line), comment_marks)) {
    line = take_line(rest);
  }
  return line;
}

span take_word(span *rest) {
  skip_space(rest);
  span word = {rest->start, 0};
  while (word.size < rest->size && !is_space(word.start[word.size])) {
    word.size++;
  }
  *rest = span_after(*rest, word.size);
  return word;
}

size_t count_words(span text) {
  size_t count = 0;
  while (take_word(&text).size > 0) {
    count++;
  }
  return count;
}

bool same_letters(span a, span b) {
  if (a.size != b.size) {
    return false;
  }
  for (size_t i = 0; i < a.size; i++) {
    if (lower_case(a.start[i]) != lower_case(b.start[i])) {
      return false;
    }
  }
  return true;
}

bool is_keyword(span text, const char *keyword) { return same_letters(text, span_of(keyword)); }

bool starts_with(span text, const char *prefix) {
  size_t size = strlen(prefix);
  return text.size >= size && is_keyword((span){text.start, size}, prefix);
}

bool is_any_keyword(span text, const char *keywords) {
  for (const char *start = keywords, *at = keywords;; at++) {
    if (*at == ' ' || *at == '\0') {
      bool found = same_letters(text, span_between(start, at));
      if (found || *at == '\0') {
        return found;
      }
      start = at + 1;
    }
  }
}

size_t keyword_position(span text, const char *keywords) {
  span rest = span_of(keywords);
  for (size_t position = 0; rest.size > 0; position++) {
    if (span_equals(text, take_word(&rest))) {
      return position;
    }
  }
  return SIZE_MAX;
}

bool parse_count(span text, size_t *count) {
  size_t value = 0;
  for (size_t i = 0; i < text.size; i++) {
    if (!is_digit(text.start[i])) {
      return false;
    }
    value = value * 10 + (size_t)(text.start[i] - '0');
    value = value < LARGEST_COUNT ? value : LARGEST_COUNT;
  }
  *count = value;
  return text.size > 0;
}

bool is_count(span text) {
  size_t count = 0;
  return parse_count(text, &count);
}

bool is_number(span text) {
  decimal number;
  return decimal_parse(text, &number);
}

span trim_name(span name) {
  for (;;) {
    name = span_trim(name);
    if (name.size >= 2 && memcmp(name.start, NO_BREAK_SPACE, 2) == 0) {
      name = span_after(name, 2);
    } else if (name.size >= 2 && memcmp(span_end(name) - 2, NO_BREAK_SPACE, 2) == 0) {
      name.size -= 2;
    } else {
      return name;
    }
  }
}
