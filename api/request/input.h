/* Gathers a request from its body and its fields, and reads the graph and the host. */
#ifndef API_REQUEST_INPUT_H
#define API_REQUEST_INPUT_H

#include "api/request/job_request.h"
#include "api/request/options.h"

/* What was given for one option. */
typedef struct {
  span text;         /* start is NULL if nothing was */
  json_value member; /* present if the text is an array or an object of a JSON request */
  buffer storage;
} given_value;

typedef struct {
  job_task task;
  option_values options; /* as given; task.goal holds what applies */
  warning_list warnings;
  given_value given[OPTION_COUNT];
  decoded_text body;
  json_document json;
} job_input;

/* Returns an input to free with input_free, or NULL with `error` set. It points into the request.
 */
job_input *input_read(const job_request *request, const request_limits *limits, option_use use,
                      problem *error);
/* The same for a job that continues the stored `task`. The request holds options alone. */
job_input *input_read_sequel(const job_request *request, const request_limits *limits, span task,
                             problem *error);
void input_free(job_input *input);

/* Adds the warnings that depend on the kind of host. Verify knows that only from the embedding. */
void input_warn_about_host(job_input *input);

static inline bool input_has(const job_input *input, option_id id) {
  return input->given[id].text.start != NULL;
}

#endif
