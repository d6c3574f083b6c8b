/* The one table of the forms in which a result is written. A form is a file that defines a
 * result_form, and a row in RESULT_FORMS. csv.c is a short one to copy, and answer.h has the data.
 */
#ifndef API_OUTPUT_FORMS_H
#define API_OUTPUT_FORMS_H

#include "api/output/answer.h"

typedef struct {
  const char *name;       /* in ?format= */
  const char *media_type; /* in Accept and Content-Type */
  const char *extension;  /* in --output, without the dot */
  /* Appends the whole file, also for an answer with no embedding, as from a host with too few
   * nodes. Names are users' text, and may hold any character but NUL, tabs and line ends too:
   * escape them as the form needs. For want of memory it sets out->failed. */
  void (*write)(const job_answer *answer, buffer *out);
} result_form;

/* Of the forms that a client accepts equally the first is sent, so a new one goes last. */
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
