/* liblowdist: embeds a graph's shortest-path metric into the line, a cycle, another graph or the
 * best of all trees with the least distortion.
 *
 * The library does no I/O, has no mutable globals and never exits. Calls on different objects may
 * run at the same time. Start every struct from zero: a zero field means its default, and later
 * versions only add fields at the end. Structs so grow: compile against the library's own header.
 */
#ifndef LOWDIST_H
#define LOWDIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LOWDIST_VERSION "0.1.1"

/* Within these limits no distance overflows 64 bits. */
#define LOWDIST_MAX_LENGTH INT64_C(1000000000)
#define LOWDIST_MAX_VERTICES UINT32_C(100000000)
#define LOWDIST_MAX_EDGES UINT32_C(1000000000)

typedef enum {
  LOWDIST_OK,
  LOWDIST_NO_MEMORY,         /* not even the input fits in the memory allowed */
  LOWDIST_INVALID,           /* an argument breaks the contract stated here */
  LOWDIST_TOO_LARGE,         /* a size or a number is beyond what can be held exactly */
  LOWDIST_HOST_DISCONNECTED, /* the host graph has several components */
  LOWDIST_INTERNAL,          /* a solver and the independent measurement disagree: a bug */
  LOWDIST_STOPPED,           /* a limit or a cancel ended a call that has no partial answer */
} lowdist_status;

/* A short English description, in static storage. */
const char *lowdist_status_text(lowdist_status status);

/* Exact fractions */

__extension__ typedef __int128 lowdist_wide;

/* A fraction with num >= 0. With den == 0 it stands for "none". */
typedef struct {
  lowdist_wide num, den;
} lowdist_ratio;

#define LOWDIST_RATIO_TEXT_SIZE 84

/* num / den in lowest terms. Needs num >= 0 and den > 0. */
lowdist_ratio lowdist_ratio_of(lowdist_wide num, lowdist_wide den);
/* Negative, zero or positive as a is below, at or above b. Exact; "none" is above all numbers. */
int lowdist_ratio_compare(lowdist_ratio a, lowdist_ratio b);
/* Stores a * b in lowest terms, or returns false if that does not fit. */
bool lowdist_ratio_multiply(lowdist_ratio a, lowdist_ratio b, lowdist_ratio *product);
/* For display only. */
double lowdist_ratio_value(lowdist_ratio ratio);
/* Writes "7" or "22/7". */
void lowdist_ratio_text(lowdist_ratio ratio, char text[LOWDIST_RATIO_TEXT_SIZE]);

/* Problems */

typedef struct {
  uint32_t u, v;  /* from 0 */
  int64_t length; /* 0 to LOWDIST_MAX_LENGTH */
} lowdist_edge;

/* An undirected graph. Loops are ignored, and of repeated edges the shortest counts. */
typedef struct {
  uint32_t vertex_count;
  size_t edge_count;
  const lowdist_edge *edges;
} lowdist_graph;

/* On the cycle, a graph of several components is laid out, measured and bounded as on the line. */
typedef enum {
  LOWDIST_LINE,
  LOWDIST_CYCLE,
  LOWDIST_GRAPH,
  LOWDIST_TREE, /* any tree: the solver chooses its shape, its lengths and extra inner nodes */
  LOWDIST_DENDROGRAM, /* the same among rooted trees whose vertices all lie equally deep */
} lowdist_host_kind;

/* The best lengths of a tree need not be decimals. So LOWDIST_TREE is optimal when the distortion
 * is at most 1 + 1 / LOWDIST_TREE_TOLERANCE times the lower bound. */
#define LOWDIST_TREE_TOLERANCE 100000
/* No node of a tree that the solver chooses is farther from its root. */
#define LOWDIST_MAX_DEPTH INT64_C(1000000000000000000)

/* A shape to keep, so that only its lengths are chosen. */
typedef struct {
  lowdist_graph tree;    /* its lengths are ignored; without nodes, the shape is free */
  const uint32_t *nodes; /* for each vertex its node. Two vertices never share one */
  uint32_t root;
} lowdist_topology;

typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): the order is a promise */
  lowdist_graph graph;
  lowdist_host_kind host_kind;
  lowdist_graph host;           /* LOWDIST_GRAPH: a connected graph, most often a tree */
  lowdist_ratio host_scale;     /* LOWDIST_GRAPH: a factor on the host's lengths; none is 1 */
  bool free_scale;              /* LOWDIST_GRAPH: choose the best factor instead */
  lowdist_ratio max_distortion; /* decide this value, at least 1; none minimises */
  lowdist_topology topology;    /* LOWDIST_TREE and LOWDIST_DENDROGRAM */
} lowdist_problem;

/* Counts the connected components, in nearly linear time. */
lowdist_status lowdist_count_components(const lowdist_graph *graph, uint32_t *count);

/* Results */

typedef struct {
  int64_t *places;       /* for each vertex its position, or its node of the host graph */
  int64_t circumference; /* LOWDIST_CYCLE only */
  lowdist_ratio scale;   /* the factor that turns host distances into the graph's; none is 1 */
  /* The graph whose nodes the places are, if the problem gives none and a solver chose it.
   * Otherwise it has no nodes. In a result, its edges belong to the result.
   *
   * A chosen tree's edges run from a parent u to its child v, depth first and in the order in which
   * to draw them; the root is the first u, or the only node. Their lengths have at most 15
   * significant digits and may pass LOWDIST_MAX_LENGTH, and `scale` is 1 over a power of ten. A
   * vertex may lie on an inner node. With a topology, the nodes and the root are that one's. */
  lowdist_graph host;
} lowdist_embedding;

typedef enum {
  LOWDIST_UNKNOWN,    /* a limit came before an embedding (within max_distortion) or a proof */
  LOWDIST_OPTIMAL,    /* the bounds meet, or for LOWDIST_TREE come within the tolerance */
  LOWDIST_FEASIBLE,   /* an embedding, within max_distortion if that was given */
  LOWDIST_INFEASIBLE, /* proved: none within max_distortion, or none at all */
} lowdist_outcome;

typedef enum {
  LOWDIST_RUNNING,
  LOWDIST_STOP_PROOF,
  LOWDIST_STOP_MAX_DISTORTION,
  LOWDIST_STOP_TIME_LIMIT,
  LOWDIST_STOP_WORK_LIMIT,
  LOWDIST_STOP_MEMORY_LIMIT,
  LOWDIST_STOP_CANCEL,
} lowdist_stop;

typedef enum {
  LOWDIST_REASON_NONE,           /* the bound is 1 */
  LOWDIST_REASON_DENSITY,        /* too many vertices lie close together */
  LOWDIST_REASON_CYCLE,          /* loops or branches that the host must fold over each other */
  LOWDIST_REASON_SEARCH,         /* every arrangement of the vertices was ruled out */
  LOWDIST_REASON_TOO_FEW_NODES,  /* the host has `available` nodes for `needed` points */
  LOWDIST_REASON_HOST_TOO_SHORT, /* no two nodes are as far apart as these two vertices */
  LOWDIST_REASON_CHAIN, /* short steps join two far vertices, which a dendrogram cannot part */
  LOWDIST_REASON_SHAPE, /* the topology has no better lengths for these vertices, or none */
} lowdist_reason;

/* Vertices whose mutual distances alone force the lower bound. */
typedef struct {
  lowdist_reason reason;
  uint32_t vertex_count;
  uint32_t *vertices;          /* ascending */
  uint32_t needed, available;  /* LOWDIST_REASON_TOO_FEW_NODES */
  lowdist_ratio helpful_scale; /* LOWDIST_REASON_HOST_TOO_SHORT: the least host_scale with room */
} lowdist_obstruction;

#define LOWDIST_CORE_SIZE 12

/* A few vertices of a larger obstruction, and the bound that their mutual distances alone force. */
typedef struct {
  uint32_t vertex_count;                /* 0 if there is none */
  uint32_t vertices[LOWDIST_CORE_SIZE]; /* ascending */
  lowdist_ratio lower_bound;
} lowdist_core;

/* Why a proof is missing, or shows less than the result's lower bound. */
typedef enum {
  LOWDIST_PROOF_NOT_ASKED,
  LOWDIST_PROOF_COMPLETE,   /* it does not: its bound is the result's */
  LOWDIST_PROOF_NO_RULES,   /* the format has no rules for a host graph or a topology */
  LOWDIST_PROOF_UNFINISHED, /* the limit on time or work came first */
  LOWDIST_PROOF_TOO_LARGE,  /* for proof_limit */
  LOWDIST_PROOF_NO_MEMORY,
  LOWDIST_PROOF_CANCELLED,
} lowdist_proof_state;

/* That no embedding is better than a bound, in the format of docs/proofs.md. */
typedef struct {
  char *text; /* NULL if there is none; no zero ends it */
  size_t size;
  lowdist_ratio lower_bound;
  lowdist_proof_state state;
} lowdist_proof;

typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): the order is a promise */
  lowdist_outcome outcome;
  lowdist_stop stopped_by;
  lowdist_embedding embedding; /* places is NULL if there is none */
  lowdist_ratio distortion;    /* none if there is no embedding */
  lowdist_ratio lower_bound;   /* none if it is proved that no embedding exists at all */
  bool has_worst_pair;         /* false without an embedding, or with no pair to stretch */
  uint32_t worst_pair[2];
  lowdist_obstruction obstruction;
  double seconds;
  uint64_t work; /* counted steps, roughly a million a second */
  /* As from lowdist_mean_stretch, and so at least 1. It is 0 without an embedding or an edge to
   * stretch, and where measuring it would take more than a quarter of the limit. */
  double mean_stretch;
  lowdist_core core;
  lowdist_proof proof; /* in the final result only */
} lowdist_result;

/* Frees the arrays of a result, which must come from malloc, and zeroes it. */
void lowdist_result_free(lowdist_result *result);

/* Solving */

/* Whether to spend a little more time on a low mean stretch and a small obstruction. */
typedef enum {
  LOWDIST_POLISH,      /* yes, but never at the price of a higher distortion */
  LOWDIST_POLISH_NONE, /* no */
  LOWDIST_POLISH_SLACK /* yes, and the distortion may rise up to max_distortion */
} lowdist_polish;

typedef struct {
  double time_limit;   /* seconds; 0 is no limit */
  uint64_t work_limit; /* steps; 0 is no limit. With one, the result repeats exactly */
  size_t memory_limit; /* bytes; 0 is no limit */
  uint64_t seed;
  /* An earlier result for the same problem. The new one is no worse in either bound. Its lower
   * bound is taken on trust: give none that version 0.1.0 found for a cycle or a host graph. */
  const lowdist_result *earlier;
  void *context; /* passed to the callbacks, each of which may be NULL */
  /* Polled about every millisecond, from any of the solver's threads. */
  bool (*cancelled)(void *context);
  /* How many cores the solver may use now; 1 if NULL. Polled often, from any of its threads. */
  unsigned (*cores)(void *context);
  /* Called on the caller's thread when a bound has improved, at a limited rate. The embedding has
   * been measured independently. The result is valid during the call only. */
  void (*progress)(void *context, const lowdist_result *result);
  lowdist_polish polish;
  bool skips_mean_stretch; /* leaves it 0, and spares the time for measuring it */
  /* The places of an embedding to go on from, one a vertex, or NULL. The result is no worse,
   * however low the limits, unless a cancel comes first or LOWDIST_POLISH_SLACK allows it. On the
   * line and the cycle only their order counts, as in lowdist_pack. In a host graph they must
   * contract nothing after lowdist_mend. The kinds of tree take none. */
  const int64_t *start;
  /* In a host graph: pass over a start that contracts, or is slow to measure. */
  bool start_is_guess;
  /* Whether to write a proof of the lower bound. That takes its time and work from the limits. */
  bool proof;
  size_t proof_limit; /* bytes; 0 is LOWDIST_PROOF_LIMIT */
  /* A vertex's name in the proof, valid until the next call. If NULL, names are numbers from 0. */
  const char *(*vertex_name)(void *context, uint32_t vertex, size_t *size);
} lowdist_settings;

#define LOWDIST_PROOF_LIMIT ((size_t)256 << 20)

/* Minimises or decides the distortion. A limit or a cancel is no error: the result then holds the
 * best bounds so far, and on the line and the cycle always an embedding. Every embedding is
 * checked by lowdist_measure. On LOWDIST_OK, free the result with lowdist_result_free. */
lowdist_status lowdist_solve(const lowdist_problem *problem, const lowdist_settings *settings,
                             lowdist_result *result);

/* Checking a proof */

typedef struct {
  void *context;
  /* Stores the next bytes of the proof, and returns how many: 0 at its end. */
  size_t (*read)(void *context, char *bytes, size_t room);
  /* Stores the vertex of that name, or returns false. If NULL, names are numbers from 0. */
  bool (*find_vertex)(void *context, const char *name, size_t size, uint32_t *vertex);
} lowdist_proof_source;

typedef struct {
  bool holds;
  lowdist_host_kind host_kind; /* if it holds: no embedding into such a host beats the bound */
  lowdist_ratio lower_bound;
  uint64_t line;     /* otherwise the line of the proof that fails, from 1 */
  char message[256]; /* and why, in printable ASCII, starting with that line and its step */
} lowdist_verdict;

/* Checks a proof against a graph, with code that shares nothing with the solvers. The proof is not
 * trusted, and is read once. A false one is no error. `limits` may be NULL: its time, work and
 * cancel end the check with LOWDIST_STOPPED and its memory with LOWDIST_NO_MEMORY, and the
 * verdict's message then says where. */
lowdist_status lowdist_check(const lowdist_graph *graph, const lowdist_proof_source *proof,
                             const lowdist_settings *limits, lowdist_verdict *verdict);

/* Measuring */

typedef struct {
  /* The largest host distance over distance. None if two vertices at distance 0 lie apart. */
  lowdist_ratio expansion;
  /* The largest distance over host distance. None if two distinct points share a place. */
  lowdist_ratio contraction;
  lowdist_ratio distortion; /* their product, or none */
  bool non_contracting;
  bool has_worst_pair, has_contracted_pair; /* false with no pair to compare */
  uint32_t worst_pair[2], most_contracted_pair[2];
} lowdist_measurement;

/* Measures any embedding exactly, with code that shares no logic with the solvers. It uses the
 * embedding's scale, not the problem's, and for LOWDIST_GRAPH the embedding's host if the problem
 * has none. It costs a shortest-path search for each two neighbours in the layout, which is slow
 * for a large, poor one: the time limit and the cancel of `limits`, which may be NULL, end it with
 * LOWDIST_STOPPED. */
lowdist_status lowdist_measure(const lowdist_problem *problem, const lowdist_settings *limits,
                               const lowdist_embedding *embedding,
                               lowdist_measurement *measurement);

/* The mean of host distance over distance, over the pairs that have an edge and a distance above 0;
 * NaN if there is none. It takes what lowdist_measure takes. An edge may be longer than the
 * distance of its ends, so a large graph with unequal lengths needs searches: `limits`, or some
 * seconds of work beyond what the graph's size explains, end them with LOWDIST_STOPPED. */
lowdist_status lowdist_mean_stretch(const lowdist_problem *problem, const lowdist_settings *limits,
                                    const lowdist_embedding *embedding, double *mean);

/* Lays `order`, a permutation of the vertices, on the line or the cycle as tightly as
 * non-contraction allows. Components follow one another in order of their first vertices, and
 * vertices at distance 0 all go where the first of them stands. embedding->places must have room
 * for every vertex. Cost and `limits` are as for lowdist_measure. */
lowdist_status lowdist_pack(const lowdist_problem *problem, const lowdist_settings *limits,
                            const uint32_t *order, lowdist_embedding *embedding);

/* Makes the best of a map into the host graph, and measures that. Vertices at distance 0 all go to
 * the node of the first of them. The scale becomes the problem's, or under a free one the least
 * that contracts nothing, if there is one. Cost and `limits` are as for lowdist_measure. */
lowdist_status lowdist_mend(const lowdist_problem *problem, const lowdist_settings *limits,
                            lowdist_embedding *embedding, lowdist_measurement *measurement);

/* The reduction from 3-colouring */

/* A graph that embeds into the line with a given distortion exactly when a source graph is
 * 3-colourable. Its vertices are numbered as an embedding must lay them out: a clique, gadgets of
 * three vertices with a separator between each two, and a second clique. Gadget i stands for source
 * edge i % source_edge_count. */
typedef struct {
  lowdist_graph graph;
  /* The graph's size, also if it was refused. vertices_needed stops at UINT64_MAX, and where it is
   * above LOWDIST_MAX_VERTICES the edges are not counted and edges_needed is 0. */
  uint64_t vertices_needed, edges_needed;
  uint32_t clique_size, gadget_count;
  uint32_t source_vertex_count;
  size_t source_edge_count;
  lowdist_edge *source_edges; /* distinct, with u < v, ascending */
} lowdist_reduction;

typedef enum {
  LOWDIST_FIRST_CLIQUE,
  LOWDIST_SECOND_CLIQUE,
  LOWDIST_SEPARATOR,
  LOWDIST_VERTEX_COPY,
  LOWDIST_EDGE_COPY,
} lowdist_role_kind;

typedef struct {
  lowdist_role_kind kind;
  uint32_t index;  /* from 0: the place in the clique, the separator's number, or the gadget's */
  uint32_t source; /* of a copy: the source's vertex, or the index into source_edges */
} lowdist_role;

/* Builds the graph for a distortion of at least 2, with no edge that a path could replace. The
 * source's lengths, loops and isolated vertices are ignored; with no edge left, the graph is a
 * single edge. For distortion a/b and a source of n vertices and m edges it has about
 * 20ab^2 m(2n + 1) vertices. With more than `most_vertices` or `most_edges` (0 is the library's own
 * limit) the answer is LOWDIST_TOO_LARGE, and only vertices_needed and edges_needed are set.
 * On LOWDIST_OK, free it with lowdist_reduction_free. */
lowdist_status lowdist_reduce(const lowdist_graph *source, lowdist_ratio distortion,
                              size_t most_vertices, size_t most_edges,
                              lowdist_reduction *reduction);
void lowdist_reduction_free(lowdist_reduction *reduction);

/* What a vertex of reduction->graph stands for. Constant time. */
lowdist_role lowdist_reduction_role(const lowdist_reduction *reduction, uint32_t vertex);

/* Reads a colour, 0, 1 or 2, for each source vertex off the places of the graph's vertices; only
 * their order matters. True if it found a proper colouring, as it does for every embedding within
 * the distortion. Linear time. */
bool lowdist_reduction_colouring(const lowdist_reduction *reduction, const int64_t *places,
                                 uint8_t *colours);

#ifdef __cplusplus
}
#endif

#endif
