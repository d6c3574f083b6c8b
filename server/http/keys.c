#include "server/http/keys.h"

#include <errno.h>
#include <nettle/base16.h>
#include <nettle/memops.h>
#include <nettle/sha2.h>
#include <stdio.h>
#include <stdlib.h>

void digest_to_text(struct sha256_ctx *hash, char text[DIGEST_TEXT_SIZE]) {
  uint8_t digest[DIGEST_TEXT_SIZE / 2];
  sha256_digest(hash, sizeof digest, digest);
  base16_encode_update(text, sizeof digest, digest);
  text[DIGEST_TEXT_SIZE - 1] = '\0';
}

/* The owner's name is a digest of the key. Stored jobs are filed under it, so a change to this
 * recipe would cut every caller off from their jobs. */
static void name_owner(span key, char owner[DIGEST_TEXT_SIZE]) {
  static const uint8_t purpose[] = "lowdist owner";
  struct sha256_ctx hash;
  sha256_init(&hash);
  sha256_update(&hash, sizeof purpose, purpose);
  sha256_update(&hash, key.size, (const uint8_t *)key.start);
  digest_to_text(&hash, owner);
  explicit_bzero(&hash, sizeof hash);
}

static bool add_line(buffer *digests, span line, size_t number, problem *error) {
  /* Some editors start a file with a UTF-8 byte order mark. */
  if (number == 1 && line.size >= 3 && memcmp(line.start, "\xef\xbb\xbf", 3) == 0) {
    line = span_after(line, 3);
  }
  span key = span_trim(line);
  if (key.size == 0 || key.start[0] == '#') {
    return true;
  }
  for (size_t i = 0; i < key.size; i++) {
    if (key.start[i] <= ' ' || key.start[i] > '~') {
      return problem_set(
          error, PROBLEM_INVALID_OPTION,
          "line %zu of the keys file is no key: a key is printable ASCII without spaces", number);
    }
  }
  char owner[DIGEST_TEXT_SIZE];
  name_owner(key, owner);
  buffer_add(digests, owner, sizeof owner);
  return !digests->failed || problem_no_memory(error);
}

static bool read_keys(FILE *file, buffer *digests, problem *error) {
  char *line = NULL;
  size_t capacity = 0, number = 0;
  bool ok = true;
  for (ssize_t size; ok && (size = getline(&line, &capacity, file)) >= 0;) {
    ok = add_line(digests, (span){line, (size_t)size}, ++number, error);
    explicit_bzero(line, (size_t)size);
  }
  free(line);
  return ok && (digests->size > 0 ||
                problem_set(
                    error, PROBLEM_INVALID_OPTION,
                    "the keys file holds no key: write one a line, or leave --api-keys-file out"));
}

bool keys_load(key_ring *keys, const char *path, problem *error) {
  FILE *file = fopen(path, "re");
  if (file == NULL) {
    return problem_set(error, PROBLEM_INVALID_OPTION, "cannot read the keys file %s: %s", path,
                       strerror(errno));
  }
  /* stdio gets a buffer from here, so that the keys can be wiped from it. */
  char block[BUFSIZ];
  setvbuf(file, block, _IOFBF, sizeof block);
  key_ring fresh = {0};
  bool ok = read_keys(file, &fresh.digests, error);
  fclose(file);
  explicit_bzero(block, sizeof block);
  if (ok) {
    keys_free(keys);
    *keys = fresh;
  } else {
    keys_free(&fresh);
  }
  return ok;
}

void keys_free(key_ring *keys) { buffer_free(&keys->digests); }

bool keys_admit(const key_ring *keys, span key, char owner[DIGEST_TEXT_SIZE]) {
  int known = 0;
  name_owner(key, owner);
  for (size_t at = 0; at < keys->digests.size; at += DIGEST_TEXT_SIZE) {
    known |= memeql_sec(keys->digests.data + at, owner, DIGEST_TEXT_SIZE);
  }
  return known != 0;
}
