#include "core/host/publish.h"

#include "core/host/goal.h"
#include "core/host/rating.h"

#include <string.h>

static void mark_used(const host_job *job, const uint32_t *place, bool used) {
  for (uint32_t point = 0; point < job->graph.n; point++) {
    assert(job->used[job->node_of[place[point]]] != used);
    job->used[job->node_of[place[point]]] = used;
  }
}

/* Needs the lock. */
static void translate(const host_job *job, const uint32_t *place) {
  int64_t *places = job->places;
  mark_used(job, place, true);
  for (uint32_t v = 0, spare = 0; v < job->board->problem->graph.vertex_count; v++) {
    uint32_t point = job->point_of[v];
    if (point < job->graph.n) {
      places[v] = job->node_of[place[point]];
    } else if (job->vertex_of[point] < v) {
      places[v] = places[job->vertex_of[point]];
    } else {
      while (job->used[spare]) {
        spare++;
      }
      assert(spare < job->board->problem->host.vertex_count);
      places[v] = spare++;
    }
  }
  mark_used(job, place, false);
}

void host_offer(host_job *job, const uint32_t *place, lowdist_ratio scale,
                lowdist_ratio distortion) {
  pthread_mutex_lock(&job->lock);
  if (lowdist_ratio_compare(distortion, job->best_distortion) < 0) {
    memcpy(job->best, place, job->graph.n * sizeof *place);
    job->best_distortion = distortion;
    job->best_scale = lowdist_ratio_of(scale.num, scale.den);
    translate(job, place);
    board_offer(job->board, &(lowdist_embedding){.places = job->places, .scale = job->best_scale},
                distortion);
  }
  pthread_mutex_unlock(&job->lock);
}

void host_offer_rescaled(host_job *job, const uint32_t *place, meter *meter) {
  host_rating rating;
  if (host_rate(job, place, meter, &rating) && rating.tightest.num > 0) {
    lowdist_ratio scale = ratio_inverse(rating.tightest);
    host_offer(job, place, scale, host_stretch(scale, rating.widest));
  }
}

void host_offer_map(host_job *job, const uint32_t *place, host_gauge apart, const void *context,
                    meter *meter) {
  if (job->free_scale) {
    host_offer_rescaled(job, place, meter);
    return;
  }
  lowdist_ratio widest = {0, 1};
  for (uint32_t v = 0; v < job->graph.n; v++) {
    FOR_ARCS(a, &job->graph, v) {
      lowdist_ratio next = {a->to < v ? apart(context, v, a->to) : 0, a->length};
      widest = next.num * widest.den > widest.num * next.den ? next : widest;
    }
  }
  host_offer(job, place, job->scale, host_stretch(job->scale, widest));
}

bool host_copy_best(host_job *job, uint32_t *place, lowdist_ratio *scale) {
  pthread_mutex_lock(&job->lock);
  bool exists = job->best_distortion.den != 0;
  if (exists) {
    memcpy(place, job->best, job->graph.n * sizeof *place);
    *scale = job->best_scale;
  }
  pthread_mutex_unlock(&job->lock);
  return exists;
}

void host_raise(host_job *job, lowdist_ratio bound, lowdist_obstruction obstruction) {
  pthread_mutex_lock(&job->lock);
  const uint32_t *points = obstruction.vertices;
  obstruction.vertex_count = points != NULL ? obstruction.vertex_count : job->graph.n;
  obstruction.vertices = job->named;
  for (uint32_t i = 0; i < obstruction.vertex_count; i++) {
    job->named[i] = job->vertex_of[points != NULL ? points[i] : i];
  }
  board_raise(job->board, bound, &obstruction);
  pthread_mutex_unlock(&job->lock);
}

void host_raise_by_edge(host_job *job, lowdist_ratio value, lowdist_obstruction obstruction) {
  if (lowdist_ratio_compare(value, board_lower(job->board)) > 0) {
    host_raise(job, job->free_scale ? value : host_next_distortion(job, value, false), obstruction);
  }
}
