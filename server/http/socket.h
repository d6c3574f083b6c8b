/* Addresses written as HOST:PORT, and the listening socket. */
#ifndef SERVER_HTTP_SOCKET_H
#define SERVER_HTTP_SOCKET_H

#include "api/base/problem.h"

#include <sys/socket.h>

enum { ADDRESS_TEXT_SIZE = 80, SOCKET_BACKLOG = 4096 };

typedef struct {
  struct sockaddr_storage storage;
  socklen_t size;
} socket_address;

/* Takes "name:80", "1.2.3.4:80", "[::1]:80", and ":80" for every IPv4 address. */
bool socket_resolve(const char *text, socket_address *address, problem *error);
/* A listening socket that does not block, or -1. */
int socket_listen(const char *text, problem *error);
void socket_describe(int socket, char text[ADDRESS_TEXT_SIZE]);
bool socket_is_loopback(int socket);

#endif
