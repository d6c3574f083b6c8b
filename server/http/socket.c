#include "server/http/socket.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The kernel takes only this much unsent data for a connection. So libmicrohttpd asks for more at
 * the pace at which the client reads, and --min-rate can be checked. */
enum { UNSENT_BYTES = 128 << 10 };

static bool is_port(const char *text) {
  size_t digits = strspn(text, "0123456789");
  return digits > 0 && digits <= 5 && text[digits] == '\0' && strtol(text, NULL, 10) <= 65535;
}

bool socket_resolve(const char *text, socket_address *address, problem *error) {
  const char *colon = strrchr(text, ':');
  if (colon == NULL || !is_port(colon + 1)) {
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "--listen takes HOST:PORT, such as 127.0.0.1:8080 or [::]:8080, not %s",
                       QUOTE_STRING(text));
  }
  span name = span_between(text, colon);
  if (name.size >= 2 && text[0] == '[' && colon[-1] == ']') {
    name = span_between(text + 1, colon - 1);
  }
  char host[NI_MAXHOST];
  snprintf(host, sizeof host, "%.*s", (int)name.size, name.start);
  struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  int code = getaddrinfo(name.size > 0 ? host : "0.0.0.0", colon + 1, &hints, &found);
  if (code != 0 || found == NULL) {
    return problem_set(error, PROBLEM_INVALID_OPTION, "--listen names the host %s: %s", QUOTE(name),
                       gai_strerror(code));
  }
  /* If a name such as localhost has several addresses, take the IPv4 one, which every client
   * tries. */
  const struct addrinfo *best = found;
  while (best != NULL && best->ai_family != AF_INET) {
    best = best->ai_next;
  }
  if (best == NULL) {
    best = found;
  }
  address->size = best->ai_addrlen;
  memcpy(&address->storage, best->ai_addr, best->ai_addrlen);
  freeaddrinfo(found);
  return true;
}

static void set_option(int socket, int level, int name, int value) {
  setsockopt(socket, level, name, &value, sizeof value);
}

int socket_listen(const char *text, problem *error) {
  socket_address address = {0};
  if (!socket_resolve(text, &address, error)) {
    return -1;
  }
  int listener = socket(address.storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (listener >= 0) {
    set_option(listener, SOL_SOCKET, SO_REUSEADDR, 1);
    set_option(listener, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    set_option(listener, IPPROTO_TCP, TCP_NOTSENT_LOWAT, UNSENT_BYTES);
    if (bind(listener, (struct sockaddr *)&address.storage, address.size) == 0 &&
        listen(listener, SOCKET_BACKLOG) == 0) {
      return listener;
    }
  }
  problem_set(error, PROBLEM_INTERNAL_ERROR,
              "cannot listen on %s: %s; choose another with --listen", text, strerror(errno));
  if (listener >= 0) {
    close(listener);
  }
  return -1;
}

void socket_describe(int socket, char text[ADDRESS_TEXT_SIZE]) {
  socket_address own = {.size = sizeof own.storage};
  char host[64] = "", port[8] = "";
  getsockname(socket, (struct sockaddr *)&own.storage, &own.size);
  getnameinfo((struct sockaddr *)&own.storage, own.size, host, sizeof host, port, sizeof port,
              NI_NUMERICHOST | NI_NUMERICSERV);
  snprintf(text, ADDRESS_TEXT_SIZE, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
}

bool socket_is_loopback(int socket) {
  char text[ADDRESS_TEXT_SIZE];
  socket_describe(socket, text);
  return strncmp(text, "127.", 4) == 0 || strncmp(text, "[::1]", 5) == 0;
}
