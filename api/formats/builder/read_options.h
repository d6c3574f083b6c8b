/* What a caller can say about how a file is to be read. */
#ifndef API_FORMATS_BUILDER_READ_OPTIONS_H
#define API_FORMATS_BUILDER_READ_OPTIONS_H

#include "api/base/limits.h"

#include <stdbool.h>

typedef struct graph_format graph_format; /* formats.h */

typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } header_option;
typedef enum { ZEROS_AUTO, ZEROS_DISTANCE, ZEROS_NO_EDGE } zeros_option;

/* Zero is the default of each but `limits`. */
typedef struct {
  const graph_format *format; /* NULL to detect it */
  const char *weights;        /* NULL or "auto", "ignore", or a column's or attribute's name */
  bool invert;
  header_option header;
  zeros_option zeros;
  bool is_host; /* messages then speak of the host, and name host_weights and the like */
  read_limits limits;
} read_options;

#endif
