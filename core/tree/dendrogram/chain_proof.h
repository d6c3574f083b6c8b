/* The proof of a dendrogram's bound: the obstruction's vertices, in the order of their chain. */
#ifndef CORE_TREE_DENDROGRAM_CHAIN_PROOF_H
#define CORE_TREE_DENDROGRAM_CHAIN_PROOF_H

#include "core/portfolio/board.h"

/* Writes it if one is wanted, also for the bound of an earlier result. It costs a few searches of
 * the graph, which no limit cuts short. */
void write_chain_proof(board *b);

#endif
