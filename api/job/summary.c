#include "api/job/summary.h"

#include "api/job/blob.h"

/* Version 2 ends with the labels. A job without any gets version 1, which older servers can show.
 */
enum { PLAIN_SUMMARY = 1, SUMMARY_WITH_LABELS };
static const blob_form summary_form = {'S', SUMMARY_WITH_LABELS};

void summary_encode(job_summary summary, buffer *out) {
  bool has_labels = summary.labels.size > 0;
  blob_begin(out,
             (blob_form){summary_form.letter, has_labels ? SUMMARY_WITH_LABELS : PLAIN_SUMMARY});
  blob_add_text(out, summary.input);
  if (has_labels) {
    blob_add_text(out, summary.labels);
  }
}

bool summary_decode(span blob, job_summary *summary, problem *error) {
  blob_reader in = blob_open(blob, summary_form);
  summary->input = blob_text(&in);
  summary->labels = in.version >= SUMMARY_WITH_LABELS
                        ? blob_text(&in)
                        : span_of("\"name\":null,\"metadata\":null,\"continues\":null");
  return blob_close(&in, error);
}
