#include "server/callbacks/sender.h"

#include "core/lowdist.h"
#include "server/base/list.h"

#include <stdlib.h>

enum { CONNECT_MS = 5000, ANSWER_MS = 20000, MOST_ANSWER_BYTES = 64 << 10, KEPT_CONNECTIONS = 32 };

struct sender {
  CURLM *transfers;
  uv_timer_t timer;
};

typedef struct {
  uv_poll_t poll;
  sender *sender;
  curl_socket_t socket;
} watched_socket;

void sender_abort(sender *sender, post *post) {
  if (post->transfer != NULL) {
    curl_multi_remove_handle(sender->transfers, post->transfer);
    curl_easy_cleanup(post->transfer);
  }
  curl_slist_free_all(post->headers);
  post->transfer = NULL;
  post->headers = NULL;
}

/* A final status is the answer, whatever became of the body behind it. */
static void finish(sender *sender, CURL *transfer, CURLcode result) {
  char *own = NULL;
  long status = 0;
  curl_easy_getinfo(transfer, CURLINFO_PRIVATE, &own);
  curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, &status);
  post *ended = (post *)own;
  sender_abort(sender, ended);
  ended->done(ended, status >= 200 ? status : 0, curl_easy_strerror(result));
}

static void advance(sender *sender, curl_socket_t socket, int events) {
  int count;
  curl_multi_socket_action(sender->transfers, socket, events, &count);
  for (CURLMsg *news; (news = curl_multi_info_read(sender->transfers, &count)) != NULL;) {
    if (news->msg == CURLMSG_DONE) {
      finish(sender, news->easy_handle, news->data.result);
    }
  }
}

static void on_timer(uv_timer_t *timer) {
  advance(CONTAINER_OF(timer, sender, timer), CURL_SOCKET_TIMEOUT, 0);
}

/* A libuv timer that restarts itself at 0 starves the loop. */
static int set_timer(CURLM *transfers, long wait_ms, void *context) {
  (void)transfers;
  sender *self = context;
  if (wait_ms < 0) {
    uv_timer_stop(&self->timer);
  } else {
    uv_timer_start(&self->timer, on_timer, (uint64_t)wait_ms + 1, 0);
  }
  return 0;
}

static void on_socket(uv_poll_t *poll, int status, int events) {
  const watched_socket *watched = CONTAINER_OF(poll, watched_socket, poll);
  int ready =
      (events & UV_READABLE ? CURL_CSELECT_IN : 0) | (events & UV_WRITABLE ? CURL_CSELECT_OUT : 0);
  advance(watched->sender, watched->socket,
          status < 0 ? CURL_CSELECT_IN | CURL_CSELECT_ERR : ready);
}

static void free_watch(uv_handle_t *poll) { free(CONTAINER_OF(poll, watched_socket, poll)); }

/* A socket that cannot be watched is left to its transfer's timeout. */
static int watch_socket(CURL *transfer, curl_socket_t socket, int wanted, void *context,
                        void *assigned) {
  (void)transfer;
  sender *self = context;
  watched_socket *watched = assigned;
  if (wanted == CURL_POLL_REMOVE) {
    if (watched != NULL) {
      uv_close((uv_handle_t *)&watched->poll, free_watch);
    }
    return 0;
  }
  if (watched == NULL) {
    watched = malloc(sizeof *watched);
    if (watched == NULL || uv_poll_init_socket(self->timer.loop, &watched->poll, socket) != 0) {
      free(watched);
      return 0;
    }
    watched->sender = self;
    watched->socket = socket;
    curl_multi_assign(self->transfers, socket, watched);
  }
  int events =
      (wanted & CURL_POLL_IN ? UV_READABLE : 0) | (wanted & CURL_POLL_OUT ? UV_WRITABLE : 0);
  uv_poll_start(&watched->poll, events, on_socket);
  return 0;
}

/* A short answer is read to its end, so that the connection can serve again. */
static size_t skip_answer(char *bytes, size_t size, size_t count, void *context) {
  (void)bytes;
  post *self = context;
  self->answer_bytes += size * count;
  return self->answer_bytes <= MOST_ANSWER_BYTES ? size * count : 0;
}

/* The restart after a crash must not inherit it. */
static curl_socket_t open_socket(void *context, curlsocktype purpose,
                                 struct curl_sockaddr *address) {
  (void)context;
  (void)purpose;
  return socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
}

static bool configure(post *post, const char *url, span body) {
  CURL *transfer = post->transfer;
  curl_easy_setopt(transfer, CURLOPT_PRIVATE, (void *)post);
  curl_easy_setopt(transfer, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body.size);
  curl_easy_setopt(transfer, CURLOPT_POSTFIELDS, body.start);
  curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, post->headers);
  curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, skip_answer);
  curl_easy_setopt(transfer, CURLOPT_WRITEDATA, (void *)post);
  curl_easy_setopt(transfer, CURLOPT_OPENSOCKETFUNCTION, open_socket);
  curl_easy_setopt(transfer, CURLOPT_CONNECTTIMEOUT_MS, (long)CONNECT_MS);
  curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, (long)ANSWER_MS);
  curl_easy_setopt(transfer, CURLOPT_NOSIGNAL, 1L);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
  /* After a timeout, libcurl would otherwise block until the name's lookup has ended. */
  curl_easy_setopt(transfer, CURLOPT_QUICK_EXIT, 1L);
#endif
  /* libcurl follows no redirect unless told to, but it does take a proxy from the environment. */
  return curl_easy_setopt(transfer, CURLOPT_PROXY, "") == CURLE_OK &&
         curl_easy_setopt(transfer, CURLOPT_USERAGENT, "lowdist/" LOWDIST_VERSION) == CURLE_OK &&
         curl_easy_setopt(transfer, CURLOPT_URL, url) == CURLE_OK;
}

static bool add_header(post *post, const char *header) {
  struct curl_slist *longer = curl_slist_append(post->headers, header);
  if (longer != NULL) {
    post->headers = longer;
  }
  return longer != NULL;
}

bool sender_post(sender *sender, post *post, const char *url, const char *const *headers,
                 span body) {
  post->answer_bytes = 0;
  post->transfer = curl_easy_init();
  bool ok = post->transfer != NULL && add_header(post, "Expect:"); /* spares a round trip */
  for (; ok && *headers != NULL; headers++) {
    ok = add_header(post, *headers);
  }
  ok = ok && configure(post, url, body) &&
       curl_multi_add_handle(sender->transfers, post->transfer) == CURLM_OK;
  if (!ok) {
    sender_abort(sender, post);
  }
  return ok;
}

sender *sender_open(uv_loop_t *loop) {
  sender *self = calloc(1, sizeof *self);
  if (self == NULL || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK ||
      (self->transfers = curl_multi_init()) == NULL) {
    free(self);
    return NULL;
  }
  uv_timer_init(loop, &self->timer);
  curl_multi_setopt(self->transfers, CURLMOPT_SOCKETFUNCTION, watch_socket);
  curl_multi_setopt(self->transfers, CURLMOPT_SOCKETDATA, (void *)self);
  curl_multi_setopt(self->transfers, CURLMOPT_TIMERFUNCTION, set_timer);
  curl_multi_setopt(self->transfers, CURLMOPT_TIMERDATA, (void *)self);
  curl_multi_setopt(self->transfers, CURLMOPT_MAXCONNECTS, (long)KEPT_CONNECTIONS);
  return self;
}

static void free_sender(uv_handle_t *timer) { free(CONTAINER_OF(timer, sender, timer)); }

void sender_close(sender *sender) {
  curl_multi_cleanup(sender->transfers);
  uv_close((uv_handle_t *)&sender->timer, free_sender);
}
