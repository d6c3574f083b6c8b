/* What a caller attaches to a job and gets back unchanged: name, metadata and callback_url. */
#ifndef API_REQUEST_LABELS_H
#define API_REQUEST_LABELS_H

#include "api/request/input.h"

enum { MOST_NAME_BYTES = 1024, MOST_METADATA_BYTES = 16384, MOST_URL_BYTES = 2048 };

/* Whether a text can be a job's name. If not, it sets the problem. */
bool labels_check_name(span name, problem *error);
/* Checks those that were given. Whether a callback may go to its address is the server's matter. */
bool labels_check(const job_input *input, const read_limits *limits, problem *error);
/* Appends the checked metadata as it was written, but for the spaces between its tokens; or null.
 */
void labels_add_metadata(buffer *out, const job_input *input);

#endif
