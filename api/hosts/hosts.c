#include "api/hosts/hosts.h"

#include <assert.h>

#define ADDRESS_OF(host) &(host),

const host_descriptor *host_descriptor_of(lowdist_host_kind kind) {
  static const host_descriptor *const table[] = {HOSTS(ADDRESS_OF)};
  if (kind >= sizeof table / sizeof(const host_descriptor *)) {
    return NULL;
  }
  assert(table[kind]->kind == kind);
  return table[kind];
}
