/* The tokens of Graphviz's DOT language. */
#ifndef API_FORMATS_DOT_LEXER_H
#define API_FORMATS_DOT_LEXER_H

#include "api/base/buffer.h"

typedef enum {
  DOT_END,
  DOT_WORD,     /* a bare name, a number or a keyword */
  DOT_QUOTED,   /* one string, or several joined by + */
  DOT_HTML,     /* <...> */
  DOT_EDGE,     /* -- or -> */
  DOT_MARK,     /* any other single character */
  DOT_UNCLOSED, /* a string or a comment that runs to the end */
} dot_kind;

typedef struct {
  dot_kind kind;
  span text; /* as written */
} dot_token;

dot_token take_dot_token(span *rest);
/* What a word, string or HTML string stands for. It may point into `scratch`. */
span dot_token_value(dot_token token, buffer *scratch);

#endif
