/* Only the clusters of the near vertices, and those between them, are looked at vertex by vertex.
 * Each branch of the layering tree beyond them is connected, and counts as one piece. */
#include "core/host/tree_dp/atoms.h"

#include "core/base/union_find.h"

typedef struct {
  dp_region_finder *finder;
  const cluster *clusters;
  uint32_t n;
  uint32_t top; /* the highest open cluster */
  uint32_t piece_count;
} atom_search;

/* Each round has two stamps for a cluster: it is open, so that each of its vertices is a piece, or
 * it stands for a whole branch. */
static uint64_t opened(const dp_region_finder *finder) { return 2 * finder->round; }

static uint64_t branched(const dp_region_finder *finder) { return 2 * finder->round + 1; }

static void add_piece(atom_search *search, uint32_t piece) {
  search->finder->pieces[search->piece_count++] = piece;
  search->finder->sets[piece] = piece;
  search->finder->atom_of_set[piece] = NO_VERTEX;
}

static void open_cluster(atom_search *search, uint32_t number) {
  dp_region_finder *finder = search->finder;
  finder->cluster_round[number] = opened(finder);
  for (uint32_t v = search->clusters[number].first_member; v != NO_VERTEX;
       v = finder->layers.next_member[v]) {
    add_piece(search, v);
  }
}

/* Climbs from a cluster and from the top, the later one first, until they meet. */
static void open_path_from(atom_search *search, uint32_t number) {
  const dp_region_finder *finder = search->finder;
  while (finder->cluster_round[number] != opened(finder)) {
    if (number < search->top) {
      search->top = search->clusters[search->top].parent;
      open_cluster(search, search->top);
    } else {
      open_cluster(search, number);
      number = search->clusters[number].parent;
    }
  }
}

/* A vertex that the search from the pins did not find within half the longest cap is deeper. */
static int64_t least_depth(const dp_region_finder *finder, uint32_t v) {
  int64_t beyond = finder->input->longest_cap / 2 + 1;
  return finder->marks[v].round == finder->round ? MIN(finder->marks[v].depth, beyond) : beyond;
}

static void join_neighbours(atom_search *search, uint32_t v) {
  dp_region_finder *finder = search->finder;
  const graph *g = finder->input->graph;
  FOR_ARCS(a, g, v) {
    uint32_t number = finder->layers.cluster_of[a->to];
    if (finder->arc_round[a - g->arcs] == finder->round) {
      continue;
    }
    if (finder->cluster_round[number] == opened(finder)) {
      sets_join(finder->sets, v, a->to);
      continue;
    }
    if (finder->cluster_round[number] != branched(finder)) {
      finder->cluster_round[number] = branched(finder);
      finder->branch_start[number] = UNREACHABLE;
      add_piece(search, search->n + number);
    }
    finder->branch_start[number] = MIN(finder->branch_start[number], least_depth(finder, v));
    sets_join(finder->sets, v, search->n + number);
  }
  finder->input->meter->ticks += 4 + 2 * (uint64_t)graph_degree(g, v);
}

/* The size of a branch, and a depth that its farthest vertex must reach. A path from the pins to
 * that vertex enters the branch at a depth of branch_start or more, and then has an edge for each
 * cluster on the way. A branch with a lower number than the top is all that lies outside the top's
 * subtree. */
static dp_atom branch_as_atom(const atom_search *search, uint32_t number) {
  const scaled_input *input = search->finder->input;
  const cluster *top = &search->clusters[search->top];
  bool upward = number < search->top;
  int64_t edges = upward ? top->up : search->clusters[number].down + 1;
  uint32_t size = upward ? search->n - top->size : search->clusters[number].size;
  int64_t way = edges * input->graph->shortest * input->graph_unit;
  return (dp_atom){size, search->finder->branch_start[number] + way};
}

void dp_find_atoms(dp_region *r, dp_region_finder *finder) {
  atom_search search = {finder, finder->layers.clusters, finder->input->graph->n,
                        finder->layers.cluster_of[r->vertices[0]], 0};
  open_cluster(&search, search.top);
  for (uint32_t i = 1; i < r->near_count; i++) {
    open_path_from(&search, finder->layers.cluster_of[r->vertices[i]]);
  }
  for (uint32_t i = 0, vertices = search.piece_count; i < vertices; i++) {
    join_neighbours(&search, finder->pieces[i]);
  }
  r->atom_count = 0;
  for (uint32_t i = 0; i < r->near_count; i++) {
    uint32_t *atom = &finder->atom_of_set[sets_find(finder->sets, r->vertices[i])];
    if (*atom == NO_VERTEX) {
      r->atoms[r->atom_count] = (dp_atom){0};
      *atom = r->atom_count++;
    }
    r->atom_of[i] = *atom;
  }
  for (uint32_t i = 0; i < search.piece_count; i++) {
    uint32_t piece = finder->pieces[i];
    uint32_t atom = finder->atom_of_set[sets_find(finder->sets, piece)];
    if (atom != NO_VERTEX) {
      dp_atom part = piece < search.n ? (dp_atom){1, least_depth(finder, piece)}
                                      : branch_as_atom(&search, piece - search.n);
      r->atoms[atom].size += part.size;
      r->atoms[atom].reach = MAX(r->atoms[atom].reach, part.reach);
    }
  }
}
