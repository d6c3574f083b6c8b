#include "server/cli/health.h"

#include "server/http/socket.h"

#include <errno.h>
#include <sys/time.h>
#include <unistd.h>

enum { TIMEOUT_SECONDS = 3 };

/* `listen` may be the wildcard 0.0.0.0, which Linux connects to this machine. */
bool health_check(const char *listen, problem *error) {
  static const char request[] = "GET /healthz HTTP/1.0\r\n\r\n";
  socket_address address = {0};
  if (!socket_resolve(listen, &address, error)) {
    return false;
  }
  struct timeval timeout = {.tv_sec = TIMEOUT_SECONDS};
  char answer[sizeof "HTTP/1.1 200"] = "";
  int link = socket(address.storage.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  bool answered = link >= 0 &&
                  setsockopt(link, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) == 0 &&
                  setsockopt(link, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) == 0 &&
                  connect(link, (struct sockaddr *)&address.storage, address.size) == 0 &&
                  send(link, request, strlen(request), MSG_NOSIGNAL) >= 0 &&
                  recv(link, answer, sizeof answer - 1, MSG_WAITALL) >= 0;
  const char *why = answered ? "it does not answer 200" : strerror(errno);
  if (link >= 0) {
    close(link);
  }
  return strcmp(answer + strlen("HTTP/1.1"), " 200") == 0 ||
         problem_set(error, PROBLEM_INTERNAL_ERROR, "no healthy server on %s: %s", listen, why);
}
