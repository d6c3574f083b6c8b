#include "server/callbacks/signature.h"

#include <errno.h>
#include <fcntl.h>
#include <nettle/base64.h>
#include <unistd.h>

#define SECRET_PREFIX "whsec_"
#define VERSION_PREFIX "v1,"

/* The specification asks for 24 to 64 bytes. Others sign just as well, unless they are so few that
 * they can be guessed. */
enum { LEAST_KEY_BYTES = 16, FILE_BYTES = 1024 };

_Static_assert(sizeof VERSION_PREFIX + BASE64_ENCODE_RAW_LENGTH(SHA256_DIGEST_SIZE) <=
                   sizeof(signature),
               "a signature fits");

static bool decode(span text, signing_secret *secret) {
  size_t prefix = strlen(SECRET_PREFIX), size = 0;
  if (text.size < prefix || memcmp(text.start, SECRET_PREFIX, prefix) != 0) {
    return false;
  }
  text = span_after(text, prefix);
  while (text.size > 0 && text.start[text.size - 1] == '=') { /* the padding is optional */
    text.size--;
  }
  uint8_t key[FILE_BYTES];
  struct base64_decode_ctx decoder;
  base64_decode_init(&decoder);
  bool ok = text.size % 4 != 1 && !memchr(text.start, '\n', text.size) &&
            base64_decode_update(&decoder, &size, key, text.size, text.start) &&
            size >= LEAST_KEY_BYTES;
  if (ok) {
    hmac_sha256_set_key(&secret->keyed, size, key);
  }
  explicit_bzero(key, sizeof key);
  return ok;
}

/* The path is not quoted, in case the secret itself was given in its place. */
bool secret_load(signing_secret *secret, const char *path, problem *error) {
  char content[FILE_BYTES];
  size_t size = 0;
  int file = open(path, O_RDONLY | O_CLOEXEC);
  ssize_t got = file < 0 ? -1 : 1;
  while (got > 0 && (got = read(file, content + size, sizeof content - size)) > 0) {
    size += (size_t)got;
  }
  int cause = errno;
  if (file >= 0) {
    close(file);
  }
  bool ok = got == 0 && size < sizeof content && decode(span_trim((span){content, size}), secret);
  explicit_bzero(content, sizeof content);
  if (got < 0) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "cannot read the file that --callback-secret-file names: %s",
                       strerror(cause));
  }
  return ok || problem_set(error, PROBLEM_INVALID_OPTION,
                           "the callback secret's file must hold whsec_ and at least %d bytes in "
                           "base64. Make one with: echo \"whsec_$(openssl rand -base64 32)\"",
                           LEAST_KEY_BYTES);
}

signature signature_of(const signing_secret *secret, const char *id, const char *timestamp,
                       span body) {
  struct hmac_sha256_ctx mac = secret->keyed;
  const span parts[] = {span_of(id), span_of("."), span_of(timestamp), span_of("."), body};
  for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
    hmac_sha256_update(&mac, parts[i].size, (const uint8_t *)parts[i].start);
  }
  uint8_t digest[SHA256_DIGEST_SIZE];
  hmac_sha256_digest(&mac, sizeof digest, digest);
  signature made = {VERSION_PREFIX};
  base64_encode_raw(made.text + strlen(VERSION_PREFIX), sizeof digest, digest);
  return made;
}
