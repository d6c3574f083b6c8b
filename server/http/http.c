/* Connections: admitting them, driving libmicrohttpd, and dropping the slow. */
#include "server/base/clock.h"
#include "server/base/random.h"
#include "server/http/internal.h"
#include "server/http/socket.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SWEEP_MS = 100, ACCEPTS_AT_ONCE = 64, HANGUPS_AT_ONCE = 512, EVICT_AFTER_MS = 1000 };
enum { DRAIN_TIMEOUT_MS = 2000, DRAIN_IDLE_MS = 50 };
/* Kept free for the store, for lingering closes, and for connections that are just closing. */
enum { SPARE_DESCRIPTORS = 400 };

static void run_when_idle(uv_idle_t *soon);

/* libmicrohttpd is given no timeouts, since sweep_clients keeps them. So when MHD_get_timeout names
 * a time at all, it means that there is work to do at once. */
static void run_daemon(http_server *server) {
  uv_idle_stop(&server->soon);
  MHD_run(server->daemon);
  MHD_UNSIGNED_LONG_LONG wait_ms;
  if (MHD_get_timeout(server->daemon, &wait_ms) == MHD_YES) {
    http_run_soon(server);
  }
}

static void run_when_idle(uv_idle_t *soon) { run_daemon(soon->data); }

static void run_on_traffic(uv_poll_t *traffic, int status, int events) {
  (void)status;
  (void)events;
  run_daemon(traffic->data);
}

void http_run_soon(http_server *server) { uv_idle_start(&server->soon, run_when_idle); }

void client_reset_deadline(client *client) {
  client->deadline_us = clock_steady_us() + client->server->settings.timeout_ms * 1000;
}

void client_credit(client *client, size_t bytes) {
  int64_t earned =
      client->deadline_us + (int64_t)bytes * 1000000 / client->server->settings.min_rate;
  client_reset_deadline(client);
  if (earned < client->deadline_us) {
    client->deadline_us = earned;
  }
}

static void register_client(client *client) {
  http_server *server = client->server;
  list_append(&server->clients, &client->link);
  epoll_ctl(server->hangups, EPOLL_CTL_ADD, client->socket,
            &(struct epoll_event){.events = EPOLLRDHUP, .data.ptr = client});
  metrics_set(server->settings.metrics, METRIC_CONNECTIONS, (int64_t)++server->client_count);
}

static void unregister_client(client *client) {
  http_server *server = client->server;
  client->dropped = true;
  list_remove(&client->link);
  epoll_ctl(server->hangups, EPOLL_CTL_DEL, client->socket, NULL);
  metrics_set(server->settings.metrics, METRIC_CONNECTIONS, (int64_t)--server->client_count);
}

/* libmicrohttpd then sees the end of the connection, and cleans up. */
static void drop(client *client) {
  shutdown(client->socket, SHUT_RDWR);
  unregister_client(client);
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode event) {
  http_server *server = context;
  client *self = *state;
  if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
    if (self != NULL && !self->dropped) {
      unregister_client(self);
    }
    free(self);
    return;
  }
  int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
  *state = self = malloc(sizeof *self);
  if (self == NULL) {
    shutdown(socket, SHUT_RDWR);
    return;
  }
  *self = (client){.server = server,
                   .connection = connection,
                   .socket = socket,
                   .idle_since = clock_steady_ms()};
  client_reset_deadline(self);
  register_client(self);
}

/* Connections that ask nothing must not keep out those that would. */
static bool evict_idlest(http_server *server) {
  client *idlest = NULL;
  int64_t since = clock_steady_ms() - EVICT_AFTER_MS;
  for (list *link = server->clients.next; link != &server->clients; link = link->next) {
    client *each = CONTAINER_OF(link, client, link);
    if (each->exchange == NULL && each->idle_since <= since) {
      idlest = each;
      since = each->idle_since;
    }
  }
  if (idlest != NULL) {
    drop(idlest);
  }
  return idlest != NULL;
}

static void turn_away(http_server *server, int socket) {
  problem error = {0};
  problem_set(&error, PROBLEM_SERVER_BUSY,
              "The server has its %zu connections (--max-connections). Try again shortly.",
              server->settings.max_connections);
  exchange refusal = {0};
  exchange_fail(&refusal, &error);
  reply_directly(&refusal, socket);
  buffer_free(&refusal.out);
  lingering_close_begin(server, socket);
  metrics_add(server->settings.metrics, METRIC_TURNED_AWAY, 1);
}

static void accept_up_to(http_server *server, int most) {
  for (int i = 0; i < most; i++) {
    struct sockaddr_storage peer;
    socklen_t size = sizeof peer;
    int socket = accept4(server->settings.listening_socket, (struct sockaddr *)&peer, &size,
                         SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (socket < 0) {
      if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS) {
        uv_poll_stop(&server->listener); /* until the next sweep, or the loop would spin */
      }
      break;
    }
    if (server->client_count < server->settings.max_connections || evict_idlest(server)) {
      MHD_add_connection(server->daemon, socket, (struct sockaddr *)&peer, size);
    } else {
      turn_away(server, socket);
    }
  }
  http_run_soon(server);
}

static void accept_clients(uv_poll_t *listener, int status, int events) {
  (void)status;
  (void)events;
  accept_up_to(listener->data, ACCEPTS_AT_ONCE);
}

static bool has_unread_bytes(const client *client) {
  int unread = 0;
  return ioctl(client->socket, FIONREAD, &unread) == 0 && unread > 0;
}

static void time_out(client *client) {
  exchange *late = client->exchange;
  if (late != NULL) {
    metrics_add(client->server->settings.metrics, METRIC_TIMED_OUT, 1);
  }
  if (late != NULL && late->status == 0) {
    problem error = {0};
    problem_set(&error, PROBLEM_REQUEST_TIMEOUT,
                "The body stopped coming, or came at under %lld bytes a second (--min-rate).",
                (long long)client->server->settings.min_rate);
    exchange_fail(late, &error);
    reply_directly(late, client->socket);
  }
  drop(client);
}

/* libmicrohttpd does not watch a suspended connection, and misses a hang-up that comes together
 * with the last bytes. A client that has only closed its sending side must still get its answer. So
 * the handler of a suspended exchange is only told, and any other client is dropped from the second
 * sweep on, if nothing is left to read and no answer is under way. */
static void handle_hangups(http_server *server) {
  struct epoll_event events[HANGUPS_AT_ONCE];
  int count = epoll_wait(server->hangups, events, HANGUPS_AT_ONCE, 0);
  for (int i = 0; i < count; i++) {
    client *each = events[i].data.ptr;
    exchange *open = each->exchange;
    bool unanswered = open == NULL || open->status == 0;
    if (open != NULL && open->suspended) {
      server->settings.handler.hung_up(open);
    } else if (unanswered && each->hangup_seen && !has_unread_bytes(each)) {
      drop(each);
    }
    each->hangup_seen = true;
  }
}

static void sweep_clients(uv_timer_t *sweep) {
  http_server *server = sweep->data;
  int64_t now = clock_steady_us();
  handle_hangups(server);
  for (list *link = server->clients.next; link != &server->clients;) {
    client *each = CONTAINER_OF(link, client, link);
    link = link->next;
    if (each->exchange != NULL && each->exchange->suspended) {
      continue; /* the client is waiting for the server, so it is not slow */
    }
    if (now > each->deadline_us) {
      time_out(each);
    } else if (server->draining && !each->exchange &&
               now / 1000 - each->idle_since > DRAIN_IDLE_MS && !has_unread_bytes(each)) {
      drop(each);
    }
  }
  lingering_close_sweep(server, now / 1000);
  if (!server->draining && !uv_is_active((uv_handle_t *)&server->listener)) {
    uv_poll_start(&server->listener, UV_READABLE, accept_clients);
  }
}

/* Raises the limit on open files as far as allowed, and returns how many connections fit in it. */
static size_t affordable_connections(size_t wanted) {
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) {
    return wanted;
  }
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  getrlimit(RLIMIT_NOFILE, &files);
  size_t half = files.rlim_cur / 2;
  size_t most = half > SPARE_DESCRIPTORS ? files.rlim_cur - SPARE_DESCRIPTORS : half;
  return wanted < most ? wanted : most;
}

http_server *http_start(uv_loop_t *loop, const http_settings *settings) {
  http_server *server = calloc(1, sizeof *server);
  if (server == NULL) {
    return NULL;
  }
  *server = (http_server){.settings = *settings, .loop = loop, .request_prefix = random_number()};
  server->settings.max_connections = affordable_connections(settings->max_connections);
  list_init(&server->clients);
  list_init(&server->lingering);
  server->hangups = epoll_create1(EPOLL_CLOEXEC);
  if (server->hangups >= 0) {
    server->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_NO_LISTEN_SOCKET, 0, NULL, NULL,
        exchange_on_request, server, MHD_OPTION_NOTIFY_COMPLETED, exchange_on_end, server,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, server, MHD_OPTION_URI_LOG_CALLBACK,
        head_on_target, server, MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES,
        MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)(server->settings.max_connections + SPARE_DESCRIPTORS), MHD_OPTION_END);
  }
  if (server->daemon == NULL) {
    close(server->hangups);
    free(server);
    return NULL;
  }
  int epoll = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
  uv_poll_init(loop, &server->traffic, epoll);
  uv_poll_init(loop, &server->listener, settings->listening_socket);
  uv_idle_init(loop, &server->soon);
  uv_timer_init(loop, &server->sweep);
  server->traffic.data = server->listener.data = server->soon.data = server->sweep.data = server;
  server->open_handles = 4;
  uv_poll_start(&server->traffic, UV_READABLE, run_on_traffic);
  uv_poll_start(&server->listener, UV_READABLE, accept_clients);
  uv_timer_start(&server->sweep, sweep_clients, SWEEP_MS, SWEEP_MS);
  return server;
}

static void handle_closed(uv_handle_t *handle) {
  http_server *server = handle->data;
  if (--server->open_handles == 0) {
    free(server);
  }
}

void http_drain(http_server *server) {
  accept_up_to(server, SOCKET_BACKLOG + 1); /* closing resets any that still wait */
  uv_close((uv_handle_t *)&server->listener, handle_closed);
  close(server->settings.listening_socket);
  server->draining = true;
  if (server->settings.timeout_ms > DRAIN_TIMEOUT_MS) {
    server->settings.timeout_ms = DRAIN_TIMEOUT_MS;
  }
  for (list *link = server->clients.next; link != &server->clients; link = link->next) {
    client_credit(CONTAINER_OF(link, client, link), 0); /* applies the shorter timeout */
  }
}

bool http_is_drained(const http_server *server) {
  return server->client_count == 0 && server->exchange_count == 0;
}

void http_stop(http_server *server) {
  lingering_close_sweep(server, INT64_MAX);
  uv_close((uv_handle_t *)&server->traffic, handle_closed);
  uv_close((uv_handle_t *)&server->soon, handle_closed);
  uv_close((uv_handle_t *)&server->sweep, handle_closed);
  MHD_stop_daemon(server->daemon);
  close(server->hangups);
}
