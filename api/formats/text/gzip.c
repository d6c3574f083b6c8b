#include "api/formats/text/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

#define STEP ((size_t)1 << 18)
#define GZIP_WINDOW (16 + MAX_WBITS) /* adding 16 makes zlib expect gzip's header */

bool is_gzip(span bytes) { return bytes.size >= 2 && memcmp(bytes.start, "\x1F\x8B", 2) == 0; }

static bool is_padding(span bytes) {
  while (bytes.size > 0 && (*bytes.start == '\0' || is_space(*bytes.start))) {
    bytes = span_after(bytes, 1);
  }
  return bytes.size == 0;
}

/* Returns zlib's status; Z_OK means that the limit was passed. */
static int inflate_all(z_stream *stream, span rest, size_t limit, buffer *out) {
  int status = Z_OK;
  while (status == Z_OK && out->size <= limit) {
    if (!buffer_reserve(out, STEP)) {
      return Z_MEM_ERROR;
    }
    size_t offered = rest.size < STEP ? rest.size : STEP;
    stream->next_in = (const Bytef *)rest.start;
    stream->avail_in = (uInt)offered;
    stream->next_out = (Bytef *)out->data + out->size;
    stream->avail_out = (uInt)STEP;
    status = inflate(stream, Z_NO_FLUSH);
    rest = span_after(rest, offered - stream->avail_in);
    out->size += STEP - stream->avail_out;
    out->data[out->size] = '\0';
    if (status == Z_STREAM_END && !is_padding(rest)) {
      status = inflateReset(stream);
    }
  }
  return out->size > limit ? Z_OK : status;
}

bool gzip_unpack(span bytes, size_t limit, buffer *out, problem *error) {
  z_stream stream = {0};
  if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
    return problem_no_memory(error);
  }
  int status = inflate_all(&stream, bytes, limit, out);
  inflateEnd(&stream);
  switch (status) {
  case Z_STREAM_END:
    return true;
  case Z_OK:
    return problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                       "The gzip file unpacks to more than the limit of %zu bytes.", limit);
  case Z_MEM_ERROR:
    return problem_no_memory(error);
  default:
    return problem_set(error,
                       status == Z_BUF_ERROR ? PROBLEM_TRUNCATED_INPUT : PROBLEM_INVALID_ENCODING,
                       "The gzip file is %s. Send all of it again; with curl, use --data-binary, "
                       "as -d drops bytes.",
                       status == Z_BUF_ERROR ? "cut off" : "damaged");
  }
}
