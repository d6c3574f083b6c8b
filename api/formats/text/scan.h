/* Lines, words and keywords of a decoded text. */
#ifndef API_FORMATS_TEXT_SCAN_H
#define API_FORMATS_TEXT_SCAN_H

#include "api/base/span.h"

#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline bool is_blank(char c) { return c == ' ' || (is_space(c) && c != '\n'); }

static inline char lower_case(char c) { return (char)(c >= 'A' && c <= 'Z' ? c + 'a' - 'A' : c); }

static inline bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }

/* Whether `c` is one of `characters`. NUL is not. */
static inline bool is_among(char c, const char *characters) {
  return c != '\0' && strchr(characters, c) != NULL;
}

/* The first and the last byte, or NUL for an empty text. */
static inline char first_of(span text) { return (char)(text.size > 0 ? text.start[0] : '\0'); }
static inline char last_of(span text) {
  return (char)(text.size > 0 ? text.start[text.size - 1] : '\0');
}

/* The first place of a byte, or the text's end. */
static inline const char *find_or_end(span text, char c) {
  const char *found = text.size > 0 ? memchr(text.start, c, text.size) : NULL;
  return found ? found : span_end(text);
}

static inline bool contains(span text, char c) { return find_or_end(text, c) != span_end(text); }

/* Each of these takes a piece off the front of `rest`. The piece is empty only at the end. */

/* The next line that is not blank, trimmed. */
span take_line(span *rest);
/* The same, passing over lines that start with one of `comment_marks`. */
span take_content_line(span *rest, const char *comment_marks);
/* The next run of characters other than white space. */
span take_word(span *rest);

void skip_space(span *rest);
size_t count_words(span text);

/* These ignore ASCII letter case. */
bool same_letters(span a, span b);
bool is_keyword(span text, const char *keyword);
bool starts_with(span text, const char *prefix);
/* `keywords` are separated by spaces. */
bool is_any_keyword(span text, const char *keywords);

/* The position of a word among `keywords`, or SIZE_MAX. Here the case counts. */
size_t keyword_position(span text, const char *keywords);

/* Parses digits alone. Values beyond SIZE_MAX / 16 become that. */
bool parse_count(span text, size_t *count);
bool is_count(span text);
bool is_number(span text);

/* Trims white space and no-break spaces. */
span trim_name(span name);

#endif
