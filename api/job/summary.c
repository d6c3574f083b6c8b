#include "api/job/summary.h"

#include "api/job/blob.h"

static const blob_form summary_form = {'S', 1};

void summary_encode(span members, buffer *out) {
  blob_begin(out, summary_form);
  blob_add_text(out, members);
}

bool summary_decode(span blob, span *members, problem *error) {
  blob_reader in = blob_open(blob, summary_form);
  *members = blob_text(&in);
  return blob_close(&in, error);
}
