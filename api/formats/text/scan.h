/* Lines, words and keywords of a decoded text. Nothing here allocates, sets an error or needs a NUL
 * after the text, and every span that is returned points into the one that was given. */
#ifndef API_FORMATS_TEXT_SCAN_H
#define API_FORMATS_TEXT_SCAN_H

#include "api/base/span.h"

#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* White space within a line: any but LF, so CR too. */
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

/* Each of these takes a piece off the front of `rest`, and moves `rest` past it. The piece is empty
 * only if nothing is left to take. It then starts at the end of `rest`, and so still gives an error
 * its place. */

/* The next line that is not blank, trimmed. */
span take_line(span *rest);
/* The same, passing over lines whose first character after any indentation is one of
 * `comment_marks`. A comment at the end of a line stays in it. */
span take_content_line(span *rest, const char *comment_marks);
/* The next run of characters other than white space. It passes over line ends too, so call it on a
 * line to stay within that. After the last word of a trimmed line, `rest` is empty. */
span take_word(span *rest);

/* Moves past white space, line ends included. */
void skip_space(span *rest);
size_t count_words(span text);

/* These four ignore ASCII letter case, starts_with too. For an exact match there is span_is. */
bool same_letters(span a, span b);
bool is_keyword(span text, const char *keyword);
bool starts_with(span text, const char *prefix);
/* Whether the whole text is one of `keywords`, which have single spaces between them: "e a". */
bool is_any_keyword(span text, const char *keywords);

/* The position of a word among such `keywords`, from 0, or SIZE_MAX. Here the case counts. */
size_t keyword_position(span text, const char *keywords);

/* False unless the text is one or more digits, with no sign or space. Values beyond SIZE_MAX / 16
 * become that, so a huge count fails a check against a limit instead of wrapping around. */
bool parse_count(span text, size_t *count);
/* Whether parse_count takes the text. */
bool is_count(span text);
/* Whether decimal_parse takes the text: "12", "-.5" or "1.5E+3", but not "inf" or "1,5". */
bool is_number(span text);

/* Trims white space and no-break spaces. */
span trim_name(span name);

#endif
