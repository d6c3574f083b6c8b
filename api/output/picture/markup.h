/* Users' text in SVG. Pictures use attributes and no styles, so that they pass a strict CSP. */
#ifndef API_OUTPUT_PICTURE_MARKUP_H
#define API_OUTPUT_PICTURE_MARKUP_H

#include "api/base/buffer.h"

#define FONT_SIZE 12
#define INK "#1f2430"
#define FAINT_INK "#5f6878"
#define RULE_INK "#c3c9d4"
#define OBSTRUCTION_INK "#6d28d9"

/* Appends UTF-8 as character data. What XML forbids becomes U+FFFD. */
void markup_add(buffer *out, span text);
/* The same for a name, which is cut short with an ellipsis if it is long. */
void markup_add_name(buffer *out, span name);

/* Generous guesses in pixels at FONT_SIZE, since the viewer picks the font. */
double markup_width(span text);
double markup_name_width(span name);

/* Appends a paragraph whose first baseline is at `y`, and returns the baseline after its last. */
double markup_add_paragraph(buffer *out, span text, double x, double y, double width);

#endif
