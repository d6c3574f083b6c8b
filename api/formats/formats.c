#include "api/formats/formats.h"

#define ADDRESS_OF(format) &(format),

const graph_format *const format_table[] = {FORMATS(ADDRESS_OF) NULL};

const graph_format *format_detect(span text) {
  for (const graph_format *const *format = format_table; *format; format++) {
    if ((*format)->looks_like && (*format)->looks_like(text)) {
      return *format;
    }
  }
  return NULL;
}
