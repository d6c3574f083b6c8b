/* The steps that follow `origin`, for each kind of evidence. */
#ifndef CORE_LINE_PROOF_STEPS_H
#define CORE_LINE_PROOF_STEPS_H

#include "core/base/distance_oracle.h"
#include "core/line/evidence.h"
#include "core/line/threshold.h"
#include "core/proof/writer.h"

typedef struct {
  proof_writer *writer;
  evidence *evidence;
  const graph *graph;        /* the evidence's component */
  const uint32_t *vertex_of; /* by its vertices: one of the input */
  bool closed;               /* in the sense of docs/proofs.md */
  threshold question;        /* it gives the checker's caps */
  arena *memory;
  meter *meter; /* a search fails the draft when this stops */
} proof_draft;

void write_crowd(const proof_draft *draft);
void write_sides(const proof_draft *draft);
void write_lemmas(const proof_draft *draft);
void write_race(const proof_draft *draft);
void write_march(const proof_draft *draft);

#endif
