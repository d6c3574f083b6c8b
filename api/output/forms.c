#include "api/output/forms.h"

#define ADDRESS_OF(form) &(form),

const result_form *const result_forms[RESULT_FORM_COUNT] = {RESULT_FORMS(ADDRESS_OF)};
