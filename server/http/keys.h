/* API keys. Only their SHA-256 digests are kept. */
#ifndef SERVER_HTTP_KEYS_H
#define SERVER_HTTP_KEYS_H

#include "api/base/buffer.h"
#include "api/base/problem.h"

/* 128 bits of a digest in hex. */
enum { DIGEST_TEXT_SIZE = 33 };

typedef struct {
  buffer digests; /* empty: no key is needed */
} key_ring;

/* Reads one key a line, but for blank lines and # comments. A failure leaves the ring as it was. */
bool keys_load(key_ring *keys, const char *path, problem *error);
void keys_free(key_ring *keys);

static inline bool keys_needed(const key_ring *keys) { return keys->digests.size > 0; }

/* If the key is known, stores the name that its jobs are filed under. The time taken depends on the
 * key's length and the number of keys alone. */
bool keys_admit(const key_ring *keys, span key, char owner[DIGEST_TEXT_SIZE]);

/* Ends a SHA-256, and writes the start of its digest. */
struct sha256_ctx;
void digest_to_text(struct sha256_ctx *hash, char text[DIGEST_TEXT_SIZE]);

#endif
