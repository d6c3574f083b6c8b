/* Only the clusters of the near vertices, and those between them, are looked at vertex by vertex.
 * Each branch of the layering tree beyond them is connected, and counts as one piece. */
#include "core/host/tree_dp/atoms.h"

#include "core/base/union_find.h"

typedef struct {
  dp_surveyor *surveyor;
  const cluster *clusters;
  uint32_t n;
  uint32_t top; /* the highest open cluster */
  uint32_t piece_count;
} census;

/* Each round has two stamps for a cluster. */
static uint64_t opened(const dp_surveyor *s) { return 2 * s->round; }

static uint64_t branched(const dp_surveyor *s) { return 2 * s->round + 1; }

static void add_piece(census *c, uint32_t piece) {
  c->surveyor->pieces[c->piece_count++] = piece;
  c->surveyor->sets[piece] = piece;
  c->surveyor->atom_of_set[piece] = NO_VERTEX;
}

static void open_cluster(census *c, uint32_t number) {
  dp_surveyor *s = c->surveyor;
  s->cluster_round[number] = opened(s);
  for (uint32_t v = c->clusters[number].first_member; v != NO_VERTEX;
       v = s->layers.next_member[v]) {
    add_piece(c, v);
  }
}

/* Climbs from a cluster and from the top, the later one first, until they meet. */
static void open_path_from(census *c, uint32_t number) {
  const dp_surveyor *s = c->surveyor;
  while (s->cluster_round[number] != opened(s)) {
    if (number < c->top) {
      c->top = c->clusters[c->top].parent;
      open_cluster(c, c->top);
    } else {
      open_cluster(c, number);
      number = c->clusters[number].parent;
    }
  }
}

static int64_t least_depth(const dp_surveyor *s, uint32_t v) {
  int64_t beyond = s->input->longest_cap / 2 + 1;
  return s->marks[v].round == s->round ? MIN(s->marks[v].depth, beyond) : beyond;
}

static void join_neighbours(census *c, uint32_t v) {
  dp_surveyor *s = c->surveyor;
  const graph *g = s->input->graph;
  FOR_ARCS(a, g, v) {
    uint32_t number = s->layers.cluster_of[a->to];
    if (s->arc_round[a - g->arcs] == s->round) {
      continue;
    }
    if (s->cluster_round[number] == opened(s)) {
      sets_join(s->sets, v, a->to);
      continue;
    }
    if (s->cluster_round[number] != branched(s)) {
      s->cluster_round[number] = branched(s);
      s->branch_start[number] = UNREACHABLE;
      add_piece(c, c->n + number);
    }
    s->branch_start[number] = MIN(s->branch_start[number], least_depth(s, v));
    sets_join(s->sets, v, c->n + number);
  }
  s->input->meter->ticks += 4 + 2 * (uint64_t)graph_degree(g, v);
}

/* A path from the pins to the end of a branch enters it, and has an edge for each cluster. */
static dp_atom weigh_branch(const census *c, uint32_t number) {
  const scaled_input *input = c->surveyor->input;
  const cluster *top = &c->clusters[c->top];
  bool upward = number < c->top;
  int64_t edges = upward ? top->up : c->clusters[number].down + 1;
  return (dp_atom){upward ? c->n - top->size : c->clusters[number].size,
                   c->surveyor->branch_start[number] +
                       edges * input->graph->shortest * input->graph_unit};
}

void dp_find_atoms(dp_region *r, dp_surveyor *s) {
  census c = {s, s->layers.clusters, s->input->graph->n, s->layers.cluster_of[r->vertices[0]], 0};
  open_cluster(&c, c.top);
  for (uint32_t i = 1; i < r->near_count; i++) {
    open_path_from(&c, s->layers.cluster_of[r->vertices[i]]);
  }
  for (uint32_t i = 0, vertices = c.piece_count; i < vertices; i++) {
    join_neighbours(&c, s->pieces[i]);
  }
  r->atom_count = 0;
  for (uint32_t i = 0; i < r->near_count; i++) {
    uint32_t *atom = &s->atom_of_set[sets_find(s->sets, r->vertices[i])];
    if (*atom == NO_VERTEX) {
      r->atoms[r->atom_count] = (dp_atom){0};
      *atom = r->atom_count++;
    }
    r->atom_of[i] = *atom;
  }
  for (uint32_t i = 0; i < c.piece_count; i++) {
    uint32_t piece = s->pieces[i];
    uint32_t atom = s->atom_of_set[sets_find(s->sets, piece)];
    if (atom != NO_VERTEX) {
      dp_atom part =
          piece < c.n ? (dp_atom){1, least_depth(s, piece)} : weigh_branch(&c, piece - c.n);
      r->atoms[atom].size += part.size;
      r->atoms[atom].reach = MAX(r->atoms[atom].reach, part.reach);
    }
  }
}
