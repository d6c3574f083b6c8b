/* Proves the board's lower bound for the line or the cycle, once the search has stopped. */
#ifndef CORE_LINE_PROOF_PROVE_H
#define CORE_LINE_PROOF_PROVE_H

#include "core/line/components.h"
#include "core/line/evidence.h"
#include "core/proof/writer.h"

/* Before the search: keeps a part of the limits, if a proof is wanted. */
void line_prepare_proof(const components *all);
/* Uses up the dossier. */
void line_prove(components *all, dossier *found);

#endif
