#include "server/base/random.h"

#include "server/base/clock.h"

#include <sys/random.h>

static const char alphabet[] = "abcdefghijklmnopqrstuvwxyz234567";

uint64_t random_number(void) {
  uint64_t number;
  return getrandom(&number, sizeof number, 0) == sizeof number ? number
                                                               : (uint64_t)clock_steady_us();
}

bool random_job_id(char id[JOB_ID_SIZE]) {
  unsigned char bytes[JOB_ID_SIZE - 1];
  if (getrandom(bytes, sizeof bytes, 0) != sizeof bytes) {
    return false;
  }
  for (size_t i = 0; i < sizeof bytes; i++) {
    id[i] = alphabet[bytes[i] % (sizeof alphabet - 1)];
  }
  id[sizeof bytes] = '\0';
  return true;
}

bool is_job_id(span text) {
  size_t valid = 0;
  while (valid < text.size && memchr(alphabet, text.start[valid], sizeof alphabet - 1)) {
    valid++;
  }
  return valid == text.size && valid == JOB_ID_SIZE - 1;
}
