#include "core/portfolio/board.h"

#include "core/base/basics.h"
#include "core/base/checking.h"
#include "core/base/ratio.h"

#include <stdlib.h>
#include <string.h>

/* Reports are at least this far apart, and take at most a tenth of the caller's thread. */
#define REPORT_SECONDS 0.05
#define REPORT_COST_FACTOR 9
/* From this size on, or this estimate, measuring takes time enough to plan for. */
#define LARGE_INPUT 10000
#define SLOW_MEASURING_SECONDS 0.05
#define RESERVE_FACTOR 1.5
#define MEASURING_GRACE 1.1
#define LATE_MEASURING_SECONDS 1.0 /* the most that it gets beyond that grace */

static int compare_vertices(const void *a, const void *b) {
  uint32_t u = *(const uint32_t *)a;
  uint32_t v = *(const uint32_t *)b;
  return (u > v) - (u < v);
}

bool board_bounds_meet(const board *b, lowdist_ratio lower, lowdist_ratio upper) {
  lowdist_ratio widened = lower;
  bool is_widened =
      b->tolerance > 0 && lower.den != 0 &&
      lowdist_ratio_multiply(lower, (lowdist_ratio){b->tolerance + 1, b->tolerance}, &widened);
  return lowdist_ratio_compare(is_widened ? widened : lower, upper) >= 0;
}

/* Also says why the solve ends, if the bounds settle the question. */
static lowdist_outcome judge(const board *b, const lowdist_result *best, lowdist_stop *stop) {
  lowdist_ratio wanted = b->problem->max_distortion;

  *stop = LOWDIST_STOP_PROOF;
  if (best->lower_bound.den == 0 || lowdist_ratio_compare(best->lower_bound, wanted) > 0) {
    return LOWDIST_INFEASIBLE;
  }
  bool within = best->distortion.den != 0 && lowdist_ratio_compare(best->distortion, wanted) <= 0;
  /* Within a tolerance, max_distortion may lie between the bounds, and is then still open. */
  if (within && board_bounds_meet(b, best->lower_bound, best->distortion)) {
    return LOWDIST_OPTIMAL;
  }
  *stop = within && wanted.den != 0 ? LOWDIST_STOP_MAX_DISTORTION : LOWDIST_RUNNING;
  return within ? LOWDIST_FEASIBLE : LOWDIST_UNKNOWN;
}

static void note_change(board *b) {
  b->best.outcome = judge(b, &b->best, &b->best.stopped_by);
  atomic_store(&b->changed, true);
  if (b->best.stopped_by != LOWDIST_RUNNING) {
    atomic_store(&b->settled, true);
    budget_stop(b->budget, b->best.stopped_by);
  }
}

static double next_measuring_seconds(const board *b) {
  return MAX(b->measuring_seconds, b->expected_seconds);
}

/* Measuring may take long on a large layout with many far jumps. So it obeys the cancel and the
 * time limit, with some grace, whenever an earlier layout can stand in without changing the verdict
 * or making a run under a work limit depend on the clock. */
static lowdist_settings measuring_limits(const board *b) {
  lowdist_settings limits = {0};
  const lowdist_settings *settings = &b->budget->settings;
  if (b->shown.embedding.places != NULL && b->large && !board_settled(b) &&
      settings->work_limit == 0) {
    double left = settings->time_limit * MEASURING_GRACE - budget_elapsed(b->budget);
    double least = MIN(2 * next_measuring_seconds(b), LATE_MEASURING_SECONDS);
    limits.time_limit = settings->time_limit > 0 ? MAX(left, least) : 0;
    limits.cancelled = settings->cancelled;
    limits.context = settings->context;
  }
  return limits;
}

/* Shows the layout if it passes. False without memory. */
static bool measure_candidate(board *b, lowdist_ratio distortion) {
  lowdist_result *shown = &b->shown;
  lowdist_settings limits = measuring_limits(b);
  lowdist_measurement measured;
  double began = clock_seconds();
  lowdist_status status = b->measure(b->problem, &limits, &b->candidate.embedding, &measured);
  if (status != LOWDIST_OK) {
    b->faulty |= status != LOWDIST_NO_MEMORY && status != LOWDIST_STOPPED;
    return status == LOWDIST_STOPPED;
  }
  if (b->mean_stretch != NULL) {
    shown->mean_stretch = b->mean_stretch(b->mean_context, &b->candidate.embedding, distortion);
  }
  b->measuring_seconds = clock_seconds() - began;
  atomic_store(&b->budget->reserve, RESERVE_FACTOR * next_measuring_seconds(b));
  b->faulty |=
      !measured.non_contracting || lowdist_ratio_compare(measured.expansion, distortion) != 0;
  SWAP(embedding_copy, b->shown_copy, b->candidate);
  shown->embedding = b->shown_copy.embedding;
  shown->distortion = distortion;
  shown->has_worst_pair = measured.has_worst_pair;
  memcpy(shown->worst_pair, measured.worst_pair, sizeof shown->worst_pair);
  return true;
}

/* Brings the caller's copy up to date. False if it must not be shown. */
static bool refresh_shown(board *b) {
  lowdist_result *shown = &b->shown;
  uint32_t *vertices = shown->obstruction.vertices;
  pthread_mutex_lock(&b->lock);
  atomic_store(&b->changed, false);
  lowdist_ratio distortion = b->best.distortion;
  bool is_new = b->is_replaced || lowdist_ratio_compare(distortion, shown->distortion) < 0;
  b->is_replaced = false;
  bool copied = is_new && embedding_copy_set(&b->candidate, &b->shown_memory, &b->best.embedding);
  shown->lower_bound = b->best.lower_bound;
  shown->obstruction = b->best.obstruction;
  shown->obstruction.vertices = vertices;
  memcpy(vertices, b->best.obstruction.vertices,
         shown->obstruction.vertex_count * sizeof(uint32_t));
  pthread_mutex_unlock(&b->lock);

  qsort(vertices, shown->obstruction.vertex_count, sizeof *vertices, compare_vertices);
  if (is_new && !(copied && measure_candidate(b, distortion))) {
    return false;
  }
  lowdist_stop ignored = LOWDIST_RUNNING;
  shown->outcome = judge(b, shown, &ignored);
  b->faulty |= lowdist_ratio_compare(shown->lower_bound, shown->distortion) > 0;
  shown->seconds = budget_elapsed(b->budget);
  shown->work = atomic_load(&b->budget->ticks) / TICKS_PER_STEP;
  return !b->faulty;
}

static void report_progress(void *context) {
  board *b = context;
  if (!atomic_load(&b->changed) || clock_seconds() < b->next_report) {
    return;
  }
  double began = clock_seconds();
  if (refresh_shown(b) && b->budget->settings.progress != NULL) {
    b->budget->settings.progress(b->budget->settings.context, &b->shown);
  }
  double now = clock_seconds();
  b->next_report = now + MAX(REPORT_SECONDS, REPORT_COST_FACTOR * (now - began));
}

static void start_reporting(board *b) {
  b->next_report = b->budget->started + REPORT_SECONDS;
  b->budget->on_poll = report_progress;
  b->budget->poll_context = b;
}

lowdist_status board_init(board *b, const lowdist_problem *problem, budget *budget,
                          embedding_measure measure) {
  *b =
      (board){.problem = problem, .budget = budget, .measure = measure, .memory = arena_on(budget)};
  uint32_t n = problem->graph.vertex_count;
  b->best.lower_bound = (lowdist_ratio){1, 1};
  b->best_copy = embedding_copy_new(&b->memory, n);
  b->best.obstruction.vertices = ARENA_NEW(&b->memory, uint32_t, n);
  b->shown_copy = embedding_copy_new(&b->memory, n);
  b->candidate = embedding_copy_new(&b->memory, n);
  b->shown.obstruction.vertices = ARENA_NEW(&b->memory, uint32_t, n);
  if (b->memory.failed || pthread_mutex_init(&b->lock, NULL) != 0) {
    arena_free(&b->memory);
    return LOWDIST_NO_MEMORY;
  }
  b->large = n >= LARGE_INPUT;
  if (budget->settings.progress != NULL || b->large) {
    start_reporting(b);
  }
  return LOWDIST_OK;
}

void board_expect_measuring(board *b, double seconds) {
  if (seconds >= SLOW_MEASURING_SECONDS) {
    b->large = true;
    b->expected_seconds = seconds;
    atomic_store(&b->budget->reserve, RESERVE_FACTOR * seconds);
    start_reporting(b);
  }
}

void board_free(board *b) {
  b->budget->on_poll = NULL;
  pthread_mutex_destroy(&b->lock);
  arena_free(&b->memory);
  arena_free(&b->shown_memory);
  free(b->proof.text);
}

/* It must be better, as good or neither, as `most_change` is -1, 0 or 1. */
static void keep(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion,
                 int most_change) {
  pthread_mutex_lock(&b->lock);
  int change = lowdist_ratio_compare(distortion, b->best.distortion);
  bool better = change < 0 || most_change > 0 || change == most_change;
  if (better && embedding_copy_set(&b->best_copy, &b->memory, embedding)) {
    b->is_replaced |= change >= 0;
    b->best.embedding = b->best_copy.embedding;
    b->best.distortion = lowdist_ratio_of(distortion.num, distortion.den);
    note_change(b);
  } else if (better) {
    budget_stop(b->budget, LOWDIST_STOP_MEMORY_LIMIT);
  }
  pthread_mutex_unlock(&b->lock);
}

void board_offer(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion) {
  keep(b, embedding, distortion, -1);
}

void board_replace(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion) {
  keep(b, embedding, distortion, 0);
}

/* A mean of 0 is one that took too long to measure. */
static bool raises_mean(const board *b, const lowdist_embedding *embedding,
                        lowdist_ratio distortion) {
  if (b->mean_stretch == NULL || b->best.embedding.places == NULL) {
    return false;
  }
  double before = b->mean_stretch(b->mean_context, &b->best.embedding, b->best.distortion);
  return before > 0 && b->mean_stretch(b->mean_context, embedding, distortion) > before;
}

void board_take_polished(board *b, const lowdist_embedding *embedding, lowdist_ratio distortion) {
  assert(lowdist_ratio_compare(distortion, board_polishing_room(b)) <= 0);
  if (ratio_less(distortion, board_upper(b)) || !raises_mean(b, embedding, distortion)) {
    keep(b, embedding, distortion, 1);
  }
}

bool board_wants_polish(const board *b) {
  return b->budget->settings.polish != LOWDIST_POLISH_NONE &&
         atomic_load(&b->budget->stop) != LOWDIST_STOP_CANCEL;
}

lowdist_ratio board_polishing_room(board *b) {
  lowdist_polish polish = b->budget->settings.polish;
  lowdist_ratio upper = board_upper(b), wanted = b->problem->max_distortion;
  if (!board_wants_polish(b) || b->best.outcome == LOWDIST_INFEASIBLE || upper.num == upper.den) {
    return RATIO_NONE;
  }
  bool has_slack = polish == LOWDIST_POLISH_SLACK && wanted.den != 0 && ratio_less(upper, wanted);
  return has_slack ? wanted : upper;
}

void board_raise(board *b, lowdist_ratio bound, const lowdist_obstruction *obstruction) {
  assert(obstruction->vertex_count <= b->problem->graph.vertex_count);
  assert_costly(lowdist_ratio_compare(bound, b->witness_distortion) <= 0);
  pthread_mutex_lock(&b->lock);
  lowdist_obstruction *kept = &b->best.obstruction;
  /* Once the proof is written, the bound stays the one that it shows. */
  bound = b->proof.text != NULL ? ratio_min(bound, b->best.lower_bound) : bound;
  int rise = lowdist_ratio_compare(bound, b->best.lower_bound);
  if (rise > 0 || (rise == 0 && obstruction->vertex_count < kept->vertex_count)) {
    uint32_t *vertices = kept->vertices;
    for (uint32_t i = 0; i < obstruction->vertex_count; i++) {
      vertices[i] = obstruction->vertices[i];
    }
    *kept = *obstruction;
    kept->vertices = vertices;
    b->best.lower_bound = bound.den != 0 ? lowdist_ratio_of(bound.num, bound.den) : bound;
    note_change(b);
  }
  pthread_mutex_unlock(&b->lock);
}

void board_set_core(board *b, const lowdist_core *core) {
  assert(core->vertex_count <= LOWDIST_CORE_SIZE && ratio_less(core->lower_bound, board_lower(b)));
  b->shown.core = *core;
  qsort(b->shown.core.vertices, core->vertex_count, sizeof *core->vertices, compare_vertices);
}

static lowdist_ratio read_locked(board *b, const lowdist_ratio *field) {
  pthread_mutex_lock(&b->lock);
  lowdist_ratio value = *field;
  pthread_mutex_unlock(&b->lock);
  return value;
}

lowdist_ratio board_upper(board *b) { return read_locked(b, &b->best.distortion); }

lowdist_ratio board_lower(board *b) { return read_locked(b, &b->best.lower_bound); }

static void *duplicate(const void *items, size_t bytes, bool *failed) {
  if (items == NULL || bytes == 0) {
    return NULL;
  }
  void *copy = malloc(bytes);
  *failed |= copy == NULL;
  return copy != NULL ? memcpy(copy, items, bytes) : NULL;
}

lowdist_status board_finish(board *b, lowdist_result *result) {
  if (!refresh_shown(b)) {
    return b->faulty ? LOWDIST_INTERNAL : LOWDIST_NO_MEMORY;
  }
  *result = b->shown;
  result->stopped_by =
      board_settled(b) ? b->best.stopped_by : (lowdist_stop)atomic_load(&b->budget->stop);
  result->proof = b->proof;
  b->proof.text = NULL;
  bool failed = false;
  result->embedding.places = duplicate(b->shown.embedding.places,
                                       b->problem->graph.vertex_count * sizeof(int64_t), &failed);
  const lowdist_graph *host = &b->shown.embedding.host;
  result->embedding.host.edges =
      duplicate(host->edges, host->edge_count * sizeof(lowdist_edge), &failed);
  result->obstruction.vertices = duplicate(
      b->shown.obstruction.vertices, result->obstruction.vertex_count * sizeof(uint32_t), &failed);
  if (failed) {
    lowdist_result_free(result);
    return LOWDIST_NO_MEMORY;
  }
  return LOWDIST_OK;
}

void lowdist_result_free(lowdist_result *result) {
  free(result->embedding.places);
  free((void *)result->embedding.host.edges);
  free(result->obstruction.vertices);
  free(result->proof.text);
  *result = (lowdist_result){0};
}
