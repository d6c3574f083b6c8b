#include "server/http/host_names.h"

#include "server/http/header.h"

#include <resolv.h>
#include <stdio.h>
#include <unistd.h>

/* No registry gives out names in these. Kubernetes has svc, default and cluster.local. */
static const char *const private_domains[] = {
    "localhost", "local", "localdomain", "internal", "intranet", "private", "lan",   "home",
    "home.arpa", "corp",  "svc",         "default",  "consul",   "docker",  "podman"};

void local_names_read(local_names *names) {
  *names = (local_names){0};
  gethostname(names->own, sizeof names->own - 1);
  struct __res_state resolver = {0};
  if (res_ninit(&resolver) != 0) {
    return;
  }
  for (size_t i = 0; i < MOST_SEARCH_DOMAINS && resolver.dnsrch[i] != NULL; i++) {
    span domain = host_name_of(span_of(resolver.dnsrch[i]));
    /* A machine called example.org searches in org, which is open to all. */
    if (memchr(domain.start, '.', domain.size) != NULL) {
      snprintf(names->domains[i], HOST_NAME_SIZE, "%.*s", (int)domain.size, domain.start);
    }
  }
  res_nclose(&resolver);
}

span host_name_of(span host) {
  const char *colon = memrchr(host.start, ':', host.size);
  if (colon != NULL && span_end(host)[-1] != ']') {
    host = span_between(host.start, colon);
  }
  if (host.size > 0 && span_end(host)[-1] == '.') {
    host.size--;
  }
  return host;
}

static bool lies_under(span name, span domain) {
  if (domain.size == 0 || name.size <= domain.size) {
    return false;
  }
  span tail = span_after(name, name.size - domain.size);
  return tail.start[-1] == '.' && header_same(tail, domain);
}

/* To a browser, a name that ends in a number is an IPv4 address. */
static bool is_address(span name) {
  size_t size = 0;
  while (size < name.size && (is_digit(name.start[size]) || name.start[size] == '.')) {
    size++;
  }
  return size == name.size || name.start[0] == '[';
}

bool host_name_is_local(const local_names *local, span name) {
  bool found =
      is_address(name) || !memchr(name.start, '.', name.size) || header_is(name, local->own);
  for (size_t i = 0; !found && i < sizeof private_domains / sizeof private_domains[0]; i++) {
    found = lies_under(name, span_of(private_domains[i]));
  }
  for (size_t i = 0; !found && i < MOST_SEARCH_DOMAINS; i++) {
    found = lies_under(name, span_of(local->domains[i]));
  }
  return found;
}

bool host_name_matches(span name, span pattern) {
  if (pattern.size > 2 && memcmp(pattern.start, "*.", 2) == 0) {
    return lies_under(name, span_after(pattern, 2));
  }
  return span_is(pattern, "*") || header_same(name, pattern);
}
