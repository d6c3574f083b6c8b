/* HTTP POSTs by libcurl, on the loop and without blocking it. All of it must be called there. */
#ifndef SERVER_CALLBACKS_SENDER_H
#define SERVER_CALLBACKS_SENDER_H

#include "api/base/span.h"

#include <curl/curl.h>
#include <uv.h>

typedef struct post {
  /* `http_status` is 0 if no answer came, and `cause` then says why. It may free the post. */
  void (*done)(struct post *post, long http_status, const char *cause);
  /* Private */
  CURL *transfer;
  struct curl_slist *headers;
  size_t answer_bytes;
} post;

typedef struct sender sender;

/* NULL if resources are short. */
sender *sender_open(uv_loop_t *loop);
/* Starts a post, or returns false. The headers end with NULL. The body must last until `done`. */
bool sender_post(sender *sender, post *post, const char *url, const char *const *headers,
                 span body);
/* Ends a post without its `done`. Harmless on one that is not under way. */
void sender_abort(sender *sender, post *post);
/* No post may be under way. The loop must run once more, to free it. */
void sender_close(sender *sender);

#endif
