/* The map is grown outward without backtracking. Distances only guide it: what makes it an
 * automorphism is that it is one-to-one and keeps every edge. */
#include "core/host/search/automorphism.h"

#include "core/base/random.h"

#include <string.h>

#define MAX_NODES 3000
/* More placed points seldom leave a symmetry. */
#define MAX_PLACED 2
#define MAX_MISSES 200
/* A node's image keeps its distances to this many of the first nodes mapped. */
#define GUIDES 16

bool automorphism_finder_init(automorphism_finder *f, const host_instance *instance,
                              arena *memory) {
  size_t nodes = instance->host.n <= MAX_NODES ? instance->host.n : 0;
  *f = (automorphism_finder){.misses = nodes > 0 ? 0 : MAX_MISSES};
  f->signature = ARENA_NEW(memory, uint64_t, nodes);
  f->order = ARENA_NEW(memory, uint32_t, nodes);
  f->image = ARENA_NEW(memory, uint32_t, nodes);
  f->taken = ARENA_NEW(memory, bool, nodes);
  return !memory->failed;
}

static int64_t apart(domains *d, uint32_t a, uint32_t b) {
  return row_from(&d->host_rows, a, d->meter)[b];
}

static uint64_t signature_of(const automorphism_finder *f, domains *d, uint32_t node) {
  if (f->signature[node] == 0) {
    const int64_t *row = row_from(&d->host_rows, node, d->meter);
    for (uint32_t other = 0; other < d->instance->host.n; other++) {
      f->signature[node] += scramble((uint64_t)row[other]);
    }
    d->meter->ticks += d->instance->host.n;
  }
  return f->signature[node];
}

/* Necessary for an automorphism that moves no placed point to take `node` to `image`. It also sees
 * to it that an occupied node can only be mapped to itself. */
static bool look_alike(const automorphism_finder *f, domains *d, uint32_t node, uint32_t image) {
  bool alike = graph_degree(&d->instance->host, node) == graph_degree(&d->instance->host, image);
  for (uint32_t i = d->open_count; alike && i < d->instance->graph.n; i++) {
    uint32_t fixed = d->place[d->points[i]];
    alike = apart(d, fixed, node) == apart(d, fixed, image) && (node == fixed) == (image == fixed);
  }
  return alike && signature_of(f, d, node) == signature_of(f, d, image);
}

static bool keeps_edges(const automorphism_finder *f, domains *d, uint32_t node, uint32_t image) {
  const graph *host = &d->instance->host;
  FOR_ARCS(a, host, node) {
    bool kept = f->image[a->to] == NO_VERTEX;
    FOR_ARCS(b, host, image) {
      kept |= b->to == f->image[a->to] && b->length == a->length;
    }
    d->meter->ticks += graph_degree(host, image);
    if (!kept) {
      return false;
    }
  }
  return true;
}

/* Maps a neighbour of a mapped node, as the next in the order. */
static bool extend(automorphism_finder *f, domains *d, uint32_t from, uint32_t node,
                   uint32_t count) {
  FOR_ARCS(b, &d->instance->host, f->image[from]) {
    bool fits = !f->taken[b->to] && look_alike(f, d, node, b->to);
    for (uint32_t i = 0; fits && i < MIN(count, GUIDES); i++) {
      fits = apart(d, f->order[i], node) == apart(d, f->image[f->order[i]], b->to);
    }
    d->meter->ticks += GUIDES;
    if (fits && keeps_edges(f, d, node, b->to)) {
      f->order[count] = node;
      f->image[node] = b->to;
      f->taken[b->to] = true;
      return true;
    }
  }
  return false;
}

static bool find_map(automorphism_finder *f, domains *d, uint32_t node, uint32_t image) {
  const graph *host = &d->instance->host;
  memset(f->image, 0xff, host->n * sizeof *f->image);
  memset(f->taken, 0, host->n * sizeof *f->taken);
  f->order[0] = node;
  f->image[node] = image;
  f->taken[image] = true;
  for (uint32_t i = 0, count = 1; i < count; i++) {
    FOR_ARCS(a, host, f->order[i]) {
      if (f->image[a->to] == NO_VERTEX &&
          !(extend(f, d, f->order[i], a->to, count++) && meter_spend(d->meter, 1))) {
        return false;
      }
    }
  }
  return true;
}

static bool is_bijection_fixing_places(const automorphism_finder *f, const domains *d) {
  bool keeps = true;
  for (uint32_t node = 0; node < d->instance->host.n; node++) {
    keeps &= f->taken[node];
  }
  for (uint32_t i = d->open_count; i < d->instance->graph.n; i++) {
    keeps &= f->image[d->place[d->points[i]]] == d->place[d->points[i]];
  }
  return keeps;
}

void automorphism_remove_orbit(automorphism_finder *f, domains *d, uint32_t point, uint32_t node,
                               uint64_t *set) {
  if (d->instance->graph.n - d->open_count > MAX_PLACED) {
    return;
  }
  FOR_NODES(other, d, point) {
    if (f->misses == MAX_MISSES || !meter_spend(d->meter, 4)) {
      return;
    }
    if (set_has(set, other) && look_alike(f, d, node, other)) {
      f->misses = find_map(f, d, node, other) ? 0 : f->misses + 1;
      assert_costly(f->misses != 0 || is_bijection_fixing_places(f, d));
      note_firing(d->instance->tuning, FIRED_AUTOMORPHISM, f->misses == 0);
      /* The image of a refuted node is refuted too, so follow the map from each node not in the
       * set. */
      for (uint32_t t = 0; t < d->instance->host.n && f->misses == 0; t++) {
        for (uint32_t s = f->image[t]; !set_has(set, t) && set_has(set, s); s = f->image[s]) {
          set_remove(set, s);
        }
      }
    }
  }
}
