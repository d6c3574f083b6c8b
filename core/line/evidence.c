#include "core/line/evidence.h"

#include "core/base/basics.h"
#include "core/base/ratio.h"

static lowdist_ratio bound_of(const evidence *e) {
  return e != NULL && e->bound.den != 0 ? e->bound : (lowdist_ratio){1, 1};
}

void evidence_discard(evidence *e) {
  arena_free(&e->memory);
  step_log_free(&e->log);
  *e = (evidence){0};
}

void dossier_file(dossier *d, evidence *e) {
  evidence *kept = &d->best[e->kind];
  int rise = lowdist_ratio_compare(e->bound, bound_of(kept));
  if (!e->memory.failed && !e->log.failed && (rise > 0 || (rise == 0 && e->count < kept->count))) {
    SWAP(evidence, *kept, *e);
  }
  evidence_discard(e);
}

evidence *dossier_best(dossier *d) {
  evidence *best = NULL;
  for (evidence *e = d->best; e < d->best + EVIDENCE_KINDS; e++) {
    int rise = lowdist_ratio_compare(bound_of(e), bound_of(best));
    bool is_shorter = best != NULL && best->count > LONG_EVIDENCE && e->count <= LONG_EVIDENCE;
    best = rise > 0 || (rise == 0 && is_shorter) ? e : best;
  }
  return best;
}

void dossier_free(dossier *d) {
  for (evidence *e = d->best; e < d->best + EVIDENCE_KINDS; e++) {
    evidence_discard(e);
  }
}
