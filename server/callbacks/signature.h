/* Signatures as the Standard Webhooks specification has them: HMAC-SHA256 under a shared secret. */
#ifndef SERVER_CALLBACKS_SIGNATURE_H
#define SERVER_CALLBACKS_SIGNATURE_H

#include "api/base/problem.h"

#include <nettle/hmac.h>

typedef struct {
  struct hmac_sha256_ctx keyed;
} signing_secret;

/* Reads a file with one whsec_ secret. A failure leaves the secret as it was. */
bool secret_load(signing_secret *secret, const char *path, problem *error);

typedef struct {
  char text[48];
} signature;

/* The value of the header webhook-signature, given those of webhook-id and webhook-timestamp. */
signature signature_of(const signing_secret *secret, const char *id, const char *timestamp,
                       span body);

#endif
