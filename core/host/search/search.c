/* The constraint search: place a point, or rule that place out, with restarts. With a free scale
 * the window narrows as the placed pairs pin the scale down. */
#include "core/host/engine.h"
#include "core/host/search/choice.h"
#include "core/host/search/symmetry.h"

#include <math.h>

#define MAX_DOMAIN_WORDS ((size_t)8 << 20)
#define FIRST_RESTART_FAILURES 100
/* With a free scale, all placed points narrow the domains again once the window's width has shrunk
 * to this share of what it was when they last did. */
#define REAPPLY_WIDTH_FACTOR 0.8

/* Of host distance over graph distance, every completion has a least ratio of at most `tightest`
 * and a largest of at least `widest`. */
typedef struct {
  lowdist_ratio tightest, widest;
  double applied_width; /* the window's width when all placed points last narrowed the domains */
} ratio_range;

/* What it takes to undo the placing of one point. */
typedef struct {
  size_t trail_count;
  ratio_range before;
} level;

typedef struct {
  host_instance *instance;
  chooser chooser;
  domains domains;
  host_symmetry symmetry;
  level *levels;
  uint32_t depth;
  lowdist_ratio goal;
  ratio_range range;
  bool fresh;   /* the goal is new */
  bool relaxed; /* and higher than the last one worked on, so what was ruled out no longer is */
  bool failed;  /* no embedding below the goal extends the placed points */
  uint64_t failures, restart_at, restarts;
} search;

static void *create(host_instance *instance, arena *memory, rng random) {
  if ((size_t)instance->graph.n * words_for(instance->host.n) > MAX_DOMAIN_WORDS) {
    return NULL;
  }
  search *s = ARENA_NEW(memory, search, 1);
  if (s == NULL) {
    return NULL;
  }
  *s = (search){.instance = instance, .goal = {0, 1}};
  s->levels = ARENA_NEW(memory, level, instance->graph.n);
  bool ready = chooser_init(&s->chooser, instance, memory, random) &&
               domains_init(&s->domains, instance, memory) &&
               host_symmetry_init(&s->symmetry, instance, memory);
  return ready ? s : NULL;
}

static void ask(void *self, lowdist_ratio goal) {
  search *s = self;
  s->relaxed = (s->fresh && s->relaxed) || lowdist_ratio_compare(goal, s->goal) > 0;
  s->fresh = true;
  s->goal = goal;
}

static bool same_range(const ratio_range *a, const ratio_range *b) {
  return a->tightest.num == b->tightest.num && a->tightest.den == b->tightest.den &&
         a->widest.num == b->widest.num && a->widest.den == b->widest.den;
}

static void set_range(search *s, ratio_range next) {
  s->range = next;
  s->chooser.usual_ratio =
      (lowdist_ratio_value(next.tightest) + lowdist_ratio_value(next.widest)) / 2;
  domains_set_window(&s->domains, s->instance->free_scale
                                      ? window_around(next.tightest, next.widest, s->goal)
                                      : window_at_scale(s->instance->scale, s->goal));
}

static bool quotient_below(int64_t over, int64_t under, lowdist_ratio r) {
  return (lowdist_wide)over * (int64_t)r.den < (lowdist_wide)under * (int64_t)r.num;
}

/* Takes in the pairs of one placed point with those from index `from` on. */
static ratio_range range_with(search *s, ratio_range known, uint32_t point, uint32_t from) {
  domains *d = &s->domains;
  const int64_t *in_graph = row_from(&d->graph_rows, point, d->meter);
  const int64_t *in_host = row_from(&d->host_rows, d->place[point], d->meter);
  for (uint32_t i = from; i < s->instance->graph.n; i++) {
    int64_t distance = in_graph[d->points[i]];
    int64_t apart = in_host[d->place[d->points[i]]];
    if (distance != UNREACHABLE && quotient_below(apart, distance, known.tightest)) {
      known.tightest = (lowdist_ratio){apart, distance};
    }
    if (distance != UNREACHABLE && quotient_below(distance, apart, ratio_inverse(known.widest))) {
      known.widest = (lowdist_ratio){apart, distance};
    }
  }
  d->meter->ticks += 2 * (uint64_t)(s->instance->graph.n - from);
  return known;
}

/* The window may be rounded outward, so this is where the goal is held exactly. */
static bool narrow_scale(search *s, uint32_t point) {
  domains *d = &s->domains;
  ratio_range next = range_with(s, s->range, point, d->open_count + 1);
  if (same_range(&next, &s->range)) {
    return true;
  }
  lowdist_ratio distortion = host_stretch(ratio_inverse(next.tightest), next.widest);
  bool alive = lowdist_ratio_compare(distortion, s->goal) < 0;
  set_range(s, next);
  double width = lowdist_ratio_value(d->window.high) / lowdist_ratio_value(d->window.low) - 1;
  if (s->goal.den != 0 && width < REAPPLY_WIDTH_FACTOR * next.applied_width) {
    s->range.applied_width = width;
    for (uint32_t i = d->open_count + 1; alive && i < s->instance->graph.n; i++) {
      alive = budget_stopped(d->meter->budget) || domains_forward_check(d, d->points[i]);
    }
  }
  return alive;
}

static bool place_next(search *s) {
  domains *d = &s->domains;
  uint32_t index = choose_point(&s->chooser, d);
  uint32_t point = d->points[index];
  assert(s->depth + d->open_count == s->instance->graph.n && d->sizes[point] > 0);
  s->levels[s->depth++] = (level){d->trail_count, s->range};
  d->place[point] = choose_node(&s->chooser, d, point);
  assert(set_has(domain_of(d, point), d->place[point]));
  d->involved[point] = true;
  d->open_count--;
  SWAP(uint32_t, d->points[index], d->points[d->open_count]);
  host_symmetry_occupy(&s->symmetry, d, d->place[point], 1);
  return (!s->instance->free_scale || narrow_scale(s, point)) && domains_forward_check(d, point) &&
         domains_propagate(d);
}

/* Opens the point placed last. Returns the node that it had. */
static uint32_t retract(search *s) {
  domains *d = &s->domains;
  assert(s->depth > 0);
  const level *last = &s->levels[--s->depth];
  uint32_t point = d->points[d->open_count++];
  uint32_t node = d->place[point];
  d->place[point] = NO_VERTEX;
  host_symmetry_occupy(&s->symmetry, d, node, -1);
  d->meter->ticks += d->trail_count - last->trail_count;
  domains_undo(d, last->trail_count);
  if (!same_range(&last->before, &s->range)) {
    set_range(s, last->before);
  }
  return node;
}

static bool backtrack(search *s) {
  domains *d = &s->domains;
  uint32_t node = retract(s);
  uint32_t point = d->points[d->open_count - 1];
  /* A point that had no other node made no choice, so it does not count toward a restart. */
  s->failures += d->sizes[point] > 1;
  return host_symmetry_refute(&s->symmetry, d, point, node) && domains_propagate(d);
}

/* Every other run follows the best embedding. With a free scale, three in four start with the
 * farthest pair. */
static void restart(search *s) {
  while (s->depth > 0) {
    retract(s);
  }
  lowdist_ratio scale;
  s->chooser.guided =
      s->restarts++ % 2 == 0 && host_copy_best(s->instance, s->chooser.guide, &scale);
  s->chooser.spanning = s->instance->free_scale && s->restarts % 4 != 3;
  s->failures = 0;
}

/* What was ruled out with no point placed stays so under a goal that is no higher. That goes for a
 * failure too, which may have left a point without a node. */
static void begin(search *s) {
  const host_instance *instance = s->instance;
  s->failed = s->failed && s->depth == 0 && !s->relaxed;
  note_firing(instance->tuning, FIRED_KEPT_ROOT, s->failed);
  s->restarts = s->relaxed; /* so that a higher goal starts unguided */
  s->restart_at = FIRST_RESTART_FAILURES;
  restart(s);
  if (s->relaxed) {
    domains_reset(&s->domains);
    s->domains.meter->ticks += (uint64_t)instance->graph.n * s->domains.words;
  }
  /* The farthest pair must fit in the host, and the nearest needs two nodes. */
  set_range(s, (ratio_range){{instance->host_extent.at_most, instance->graph_extent.apart},
                             {MAX(instance->host.shortest, 1), instance->graph.shortest},
                             INFINITY});
  s->fresh = false;
}

/* False if the embedding misses the goal, which a window that was rounded outward allows. */
static bool publish(search *s) {
  domains *d = &s->domains;
  ratio_range whole = s->range;
  for (uint32_t i = 0; i < s->instance->graph.n && !s->instance->free_scale; i++) {
    whole = range_with(s, whole, d->points[i], i + 1);
  }
  lowdist_ratio scale =
      s->instance->free_scale ? ratio_inverse(whole.tightest) : s->instance->scale;
  lowdist_ratio distortion = host_stretch(scale, whole.widest);
  host_offer(s->instance, d->place, scale, distortion);
  return lowdist_ratio_compare(distortion, s->goal) < 0;
}

/* The obstruction is the points that took part in the refutation. With a free scale it also needs
 * the nearest and the farthest pair, since the first window came from them. */
static void publish_refutation(search *s) {
  const host_instance *instance = s->instance;
  bool *involved = s->domains.involved;
  bool lacks_nearest = instance->free_scale;
  for (uint32_t v = 0; v < instance->graph.n && lacks_nearest; v++) {
    FOR_ARCS(a, &instance->graph, v) {
      if (lacks_nearest && a->length == instance->graph.shortest) {
        involved[v] = involved[a->to] = true;
        involved[instance->graph_extent.ends[0]] = involved[instance->graph_extent.ends[1]] = true;
        lacks_nearest = false;
      }
    }
  }
  lowdist_obstruction found = {LOWDIST_REASON_SEARCH, .vertices = s->domains.sorted};
  for (uint32_t v = 0; v < instance->graph.n; v++) {
    found.vertices[found.vertex_count] = v;
    found.vertex_count += involved[v];
  }
  assert(found.vertex_count >= 2);
  host_raise(s->instance, s->goal, found);
}

/* No rule may remove an embedding below the goal, not even because a symmetric one remains. */
static bool excludes_witness(const search *s) {
  const domains *d = &s->domains;
  return host_witness_meets(s->instance, s->goal) && domains_follow_witness(d) &&
         (s->failed || !domains_allow_witness(d));
}

static host_verdict run(void *self, meter *meter, uint64_t until) {
  search *s = self;
  domains *d = &s->domains;
  d->meter = meter;
  if (s->fresh) {
    begin(s);
  }
  while (meter_spend(meter, 20 + d->open_count) && meter->ticks < until) {
    if (d->memory->failed) {
      return HOST_UNABLE;
    }
    assert_costly(!excludes_witness(s));
    if (s->failed) {
      if (s->depth == 0) {
        publish_refutation(s);
        return HOST_REFUTED;
      }
      s->failed = !backtrack(s);
    } else if (d->open_count == 0) {
      if (publish(s)) {
        return HOST_FOUND;
      }
      s->failed = true;
    } else if (s->failures >= s->restart_at) {
      s->restart_at *= 2;
      restart(s);
    } else {
      s->failed = !place_next(s);
    }
  }
  return HOST_PAUSED;
}

const host_engine host_search = {create, ask, run};
