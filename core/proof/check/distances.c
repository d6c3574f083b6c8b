/* The graph of points, and its shortest paths. */
#include "checker.h"

struct known_pair {
  uint32_t u, v;
  int64_t distance;
};

uint32_t find_root(uint32_t *parent, uint32_t v) {
  while (parent[v] != v) {
    v = parent[v] = parent[parent[v]];
  }
  return v;
}

/* Keeps the shortest of repeated arcs, and drops loops. */
static void merge_arcs(checker *c) {
  link **newest = TAKE(c, link *, c->input->vertex_count), *kept = c->first[0];
  for (uint32_t v = 0; v < c->input->vertex_count; v++) {
    const link *a = c->first[v];
    for (c->first[v] = kept; a < c->first[v + 1]; a++) {
      if (newest[a->to] != NULL && newest[a->to] >= c->first[v]) {
        newest[a->to]->length = LEAST(newest[a->to]->length, a->length);
      } else if (a->to != v) {
        newest[a->to] = kept;
        *kept++ = *a;
      }
    }
  }
  c->first[c->input->vertex_count] = kept;
  check_drop(c, newest);
}

void load_points(checker *c) {
  const check_input *in = c->input;
  uint32_t n = in->vertex_count, *degree = TAKE(c, uint32_t, n + 1);
  c->point = TAKE(c, uint32_t, n);
  c->first = TAKE(c, link *, n + 1);
  for (uint32_t v = 0; v < n; v++) {
    c->point[v] = v;
  }
  for (size_t i = 0; i < in->edge_count; i++) {
    check_edge e = in->edge(in->context, i);
    degree[e.u]++, degree[e.v]++;
    if (e.length == 0) {
      uint32_t u = find_root(c->point, e.u), v = find_root(c->point, e.v);
      c->point[MOST(u, v)] = LEAST(u, v);
    }
  }
  for (uint32_t v = n; v-- > 0;) {
    c->point[v] = find_root(c->point, v);
    degree[c->point[v]] += c->point[v] != v ? degree[v] : 0;
  }
  link *end = TAKE(c, link, 2 * in->edge_count);
  for (uint32_t v = 0; v <= n; v++) {
    c->first[v] = end += v < n && c->point[v] == v ? degree[v] : 0;
  }
  for (size_t i = 0; i < in->edge_count; i++) {
    check_edge e = in->edge(in->context, i);
    *--c->first[c->point[e.u]] = (link){c->point[e.v], (uint32_t)e.length};
    *--c->first[c->point[e.v]] = (link){c->point[e.u], (uint32_t)e.length};
  }
  check_drop(c, degree);
  merge_arcs(c);
}

void search_clear(checker *c, search *s, int64_t scale) {
  size_t n = c->input->vertex_count;
  bool fresh = s->distance == NULL;
  if (fresh) {
    uint32_t *lists = TAKE(c, uint32_t, 4 * n);
    *s = (search){TAKE(c, int64_t, n), 0, lists, lists + n, lists + 2 * n, lists + 3 * n, 0, 0};
  }
  for (size_t i = 0; i < (fresh ? n : s->seen_count); i++) {
    s->distance[fresh ? i : s->seen[i]] = FAR;
  }
  s->seen_count = s->heap_count = 0;
  s->scale = scale;
}

/* Puts v into the heap at a hole, or above it. */
static void sift_up(search *s, uint32_t v, uint32_t at) {
  for (; at > 0 && s->distance[s->heap[(at - 1) / 2]] > s->distance[v]; at = (at - 1) / 2) {
    s->slot[s->heap[at] = s->heap[(at - 1) / 2]] = at;
  }
  s->slot[s->heap[at] = v] = at;
}

void search_add(search *s, uint32_t v, int64_t distance, uint32_t source) {
  if (distance < s->distance[v]) {
    if (s->distance[v] == FAR) {
      s->slot[s->seen[s->seen_count++] = v] = s->heap_count++;
    }
    s->distance[v] = distance, s->source[v] = source;
    sift_up(s, v, s->slot[v]);
  }
}

void search_from(checker *c, search *s, uint32_t v) {
  search_clear(c, s, 1);
  search_add(s, v, 0, v);
}

bool search_next(checker *c, search *s, int64_t radius, uint32_t *v) {
  if (s->heap_count == 0 || s->distance[s->heap[0]] > radius) {
    return false;
  }
  uint32_t u = *v = s->heap[0], at = 0, last = s->heap[--s->heap_count];
  for (uint32_t child = 1; child < s->heap_count; at = child, child = 2 * at + 1) {
    child +=
        child + 1 < s->heap_count && s->distance[s->heap[child + 1]] < s->distance[s->heap[child]];
    s->slot[s->heap[at] = s->heap[child]] = at;
  }
  sift_up(s, last, at);
  FOR_LINKS(a, c, u) {
    search_add(s, a->to, s->distance[u] + s->scale * a->length, s->source[u]);
  }
  check_spend(c, 16 + (uint64_t)(c->first[u + 1] - c->first[u]));
  return true;
}

int64_t search_to(checker *c, search *s, uint32_t v) {
  for (uint32_t visited = 0; search_next(c, s, s->distance[v] - 1, &visited);) {
  }
  REQUIRE(c, s->distance[v] < FAR, "no path joins these vertices");
  return s->distance[v];
}

int64_t pair_distance(checker *c, uint32_t u, uint32_t v) {
  uint32_t size = c->input->vertex_count > 32 ? 1 << 16 : 1 << 10;
  c->known = c->known != NULL ? c->known : TAKE(c, struct known_pair, size);
  struct known_pair *pair = &c->known[(u * (c->input->vertex_count | 1) + v) & (size - 1)];
  if (pair->u != u || pair->v != v) {
    if (c->pairs.seen_count == 0 || c->pairs.seen[0] != u) {
      search_from(c, &c->pairs, u);
    }
    *pair = (struct known_pair){u, v, search_to(c, &c->pairs, v)};
  }
  return pair->distance;
}
