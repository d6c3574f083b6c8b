/* The one table of the forms in which a result is written. A form is a file that defines a
 * result_form, and a row in RESULT_FORMS. csv.c is a short one to copy. */
#ifndef API_OUTPUT_FORMS_H
#define API_OUTPUT_FORMS_H

#include "api/output/answer.h"

typedef struct {
  const char *name;       /* in ?format= */
  const char *media_type; /* in Accept and Content-Type */
  const char *extension;  /* in --output, without the dot */
  /* Appends the whole file. The answer may have no embedding, and its names are users' text: escape
   * them as the form needs. For want of memory it sets out->failed. */
  void (*write)(const job_answer *answer, buffer *out);
} result_form;

/* The first is the default. */
#define RESULT_FORMS(ROW)                                                                          \
  ROW(json_form)                                                                                   \
  ROW(csv_form)                                                                                    \
  ROW(svg_form)

#define DECLARE_FORM(form) extern const result_form form;
RESULT_FORMS(DECLARE_FORM)

#define NUMBER_FORM(form) ROW_OF_##form,
enum { RESULT_FORMS(NUMBER_FORM) RESULT_FORM_COUNT };

extern const result_form *const result_forms[RESULT_FORM_COUNT];

#endif
