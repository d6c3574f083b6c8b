/* The checker of the proofs in docs/proofs.md. This folder includes nothing from outside itself. */
#ifndef PROOF_CHECK_H
#define PROOF_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef __int128 check_wide;

typedef struct {
  uint32_t u, v;  /* from 0 */
  int64_t length; /* 0 to a billion */
} check_edge;

typedef struct {
  uint32_t vertex_count; /* at most a hundred million */
  size_t edge_count;     /* at most a billion */
  size_t memory_limit;   /* bytes */
  void *context;
  check_edge (*edge)(void *context, size_t index);
  bool (*find)(void *context, const char *name, size_t size, uint32_t *vertex);
  size_t (*read)(void *context, char *bytes, size_t room); /* 0 at the end of the proof */
  bool (*may_work)(void *context, uint64_t ticks);         /* of some nanoseconds each */
} check_input;

typedef struct {
  enum check_status { CHECK_PASSED, CHECK_REJECTED, CHECK_STOPPED, CHECK_NO_MEMORY } status;
  const char *host; /* the header's word */
  check_wide num, den;
  uint64_t line;     /* where it failed, from 1 */
  char message[256]; /* starts with that line and its step */
} check_verdict;

void check_proof(const check_input *input, check_verdict *verdict);

#endif
