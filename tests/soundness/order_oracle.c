/* Inserts each vertex into every gap of the order so far, where the solvers only ever append. An
 * order is rated with each vertex at its distance from the one before. */
#include "tests/soundness/oracle.h"

#include <string.h>

typedef struct {
  uint8_t vertices[ORACLE_MAX];
  uint32_t count;
} list;

typedef struct {
  all_distances distance;
  bool round; /* a connected graph on the cycle */
  uint64_t steps;
  lowdist_ratio best;
  list best_order;
  int64_t most_apart[ORACLE_MAX][ORACLE_MAX]; /* in a layout better than `best` */
} oracle;

static list with_vertex(list l, uint32_t at, uint8_t v) {
  memmove(l.vertices + at + 1, l.vertices + at, l.count++ - at);
  l.vertices[at] = v;
  return l;
}

/* Returns the circumference, which on the line is so large that no way round is shorter. */
static int64_t lay_out(const oracle *o, const list *order, int64_t *place) {
  const uint8_t *v = order->vertices;
  place[0] = 0;
  for (uint32_t i = 1; i < order->count; i++) {
    place[i] = place[i - 1] + o->distance[v[i - 1]][v[i]];
  }
  return o->round ? place[order->count - 1] + o->distance[v[order->count - 1]][v[0]] : APART;
}

static int64_t shorter_arc(int64_t gap, int64_t around) {
  return around - gap < gap ? around - gap : gap;
}

static bool beats_best(const oracle *o, const list *order) {
  int64_t place[ORACLE_MAX];
  int64_t around = lay_out(o, order, place);
  for (uint32_t j = order->count; j-- > 0;) {
    const int64_t *most_apart = o->most_apart[order->vertices[j]];
    for (uint32_t i = 0; i < j; i++) {
      if (shorter_arc(place[j] - place[i], around) > most_apart[order->vertices[i]]) {
        return false;
      }
    }
  }
  return true;
}

static void set_best(oracle *o, lowdist_ratio best, const list *members) {
  o->best = best;
  for (uint32_t i = 0; i < members->count * members->count; i++) {
    uint8_t u = members->vertices[i / members->count];
    uint8_t v = members->vertices[i % members->count];
    o->most_apart[u][v] =
        best.den == 0 ? APART : (int64_t)((best.num * o->distance[u][v] - 1) / best.den);
  }
}

static void keep_order(oracle *o, const list *order) {
  int64_t place[ORACLE_MAX];
  int64_t around = lay_out(o, order, place);
  lowdist_ratio worst = {1, 1};
  for (uint32_t j = 0; j < order->count; j++) {
    for (uint32_t i = 0; i < j; i++) {
      lowdist_ratio stretch = {shorter_arc(place[j] - place[i], around),
                               o->distance[order->vertices[i]][order->vertices[j]]};
      worst = fraction_less(worst, stretch) ? stretch : worst;
    }
  }
  o->best_order = *order;
  set_best(o, worst, order);
}

/* Counts no further than `enough`. A cycle can be turned, so its first vertex stays first. */
static uint32_t count_gaps(const oracle *o, const list *order, uint8_t v, uint32_t enough) {
  uint32_t gaps = 0;
  for (uint32_t at = o->round; at <= order->count && gaps < enough; at++) {
    list longer = with_vertex(*order, at, v);
    gaps += beats_best(o, &longer);
  }
  return gaps;
}

/* Goes on with the vertex that fits into the fewest gaps. */
// NOLINTNEXTLINE(misc-no-recursion): at most ORACLE_MAX deep
static void insert_rest(oracle *o, const list *order, list rest) {
  if (rest.count == 0) {
    keep_order(o, order);
    return;
  }
  uint32_t chosen = 0;
  for (uint32_t i = 0, fewest = UINT32_MAX; i < rest.count && fewest > 0; i++) {
    uint32_t gaps = count_gaps(o, order, rest.vertices[i], fewest);
    chosen = gaps < fewest ? i : chosen;
    fewest = gaps < fewest ? gaps : fewest;
  }
  uint8_t v = rest.vertices[chosen];
  memmove(rest.vertices + chosen, rest.vertices + chosen + 1, --rest.count - chosen);
  for (uint32_t at = o->round; at <= order->count && o->steps > 0; at++) {
    list longer = with_vertex(*order, at, v);
    if (beats_best(o, &longer)) {
      o->steps--;
      insert_rest(o, &longer, rest);
    }
  }
}

/* One vertex for each point of the component of `first`, those closest to others first. */
static list list_points(const oracle *o, const oracle_question *q, uint32_t first) {
  list points = {0};
  double crowding[ORACLE_MAX] = {0};
  for (uint32_t i = 0; i < oracle_count(q); i++) {
    uint32_t v = oracle_vertex(q, i);
    bool is_new = o->distance[first][v] < APART;
    for (uint32_t j = 0; j < oracle_count(q); j++) {
      double distance = (double)o->distance[v][oracle_vertex(q, j)];
      is_new &= j >= i || distance > 0;
      crowding[v] += distance > 0 ? 1 / distance : 0;
    }
    uint32_t at = 0;
    while (at < points.count && crowding[points.vertices[at]] >= crowding[v]) {
      at++;
    }
    points = is_new ? with_vertex(points, at, (uint8_t)v) : points;
  }
  return points;
}

/* Puts the component behind those before it, which end at the answer's circumference. */
static void append_component(const oracle *o, const oracle_question *q, oracle_answer *answer) {
  const list *order = &o->best_order;
  int64_t place[ORACLE_MAX];
  int64_t around = lay_out(o, order, place);
  for (uint32_t i = 0; i < order->count; i++) {
    for (uint32_t v = 0; v < q->problem->graph.vertex_count; v++) {
      if (o->distance[order->vertices[i]][v] == 0) {
        answer->places[v] = answer->circumference + place[i];
      }
    }
  }
  answer->circumference += o->round && around > 0 ? around : place[order->count - 1] + 1;
  answer->optimum = fraction_less(answer->optimum, o->best) ? o->best : answer->optimum;
}

oracle_answer oracle_for_orders(const oracle_question *q) {
  oracle o = {.round = q->problem->host_kind == LOWDIST_CYCLE, .steps = q->steps};
  all_distances_fill(o.distance, &q->problem->graph);
  for (uint32_t v = 0; v < q->problem->graph.vertex_count; v++) {
    o.round &= o.distance[0][v] < APART;
  }
  oracle_answer answer = {.optimum = {1, 1}};
  for (uint32_t i = 0; i < oracle_count(q) && answer.optimum.den != 0; i++) {
    bool is_first = true;
    for (uint32_t j = 0; j < i; j++) {
      is_first &= o.distance[oracle_vertex(q, j)][oracle_vertex(q, i)] == APART;
    }
    if (!is_first) {
      continue;
    }
    list rest = list_points(&o, q, oracle_vertex(q, i));
    list order = with_vertex((list){0}, 0, rest.vertices[0]);
    set_best(&o, q->limit, &rest);
    memmove(rest.vertices, rest.vertices + 1, --rest.count);
    o.best_order.count = 0;
    insert_rest(&o, &order, rest);
    if (o.best_order.count > 0 && fraction_less(o.best, q->limit)) {
      append_component(&o, q, &answer);
    } else {
      answer.optimum = NO_LIMIT;
    }
  }
  answer.decided = o.steps > 0;
  return answer;
}
