#include "core/line/exact/sample.h"

#include "core/base/vector.h"

#include <assert.h>
#include <string.h>

static bool reserve(sample *s, arena *memory, unsigned count) {
  assert(count > 0 && count <= SAMPLE_MAX);
  s->n = count;
  s->stride = whole_vectors(count);
  s->diameter = 1;
  s->distance = ARENA_NEW(memory, int64_t, (size_t)(count + 1) * s->stride);
  return s->distance != NULL;
}

static void set_distance(sample *s, unsigned a, unsigned b, int64_t distance) {
  assert(distance > 0 && distance < UNREACHABLE);
  s->distance[a * s->stride + b] = s->distance[b * s->stride + a] = distance;
  s->diameter = MAX(s->diameter, distance);
}

/* One search, which goes on only until the earlier members are all settled. */
static void search_row(sample *s, distance_oracle *oracle, unsigned member) {
  shortest_paths *out = &oracle->sides[0];
  shortest_paths_start(out, s->vertices[member]);
  uint32_t reached = shortest_paths_next(out);
  for (unsigned other = 0; other < member; other++) {
    const int64_t *distance = &out->distance[s->vertices[other]];
    while (reached != NO_VERTEX && out->distance[reached] < *distance) {
      reached = shortest_paths_next(out);
    }
    set_distance(s, member, other, *distance);
  }
  meter_spend(oracle->meter, out->ticks);
}

bool sample_init(sample *s, arena *memory, distance_oracle *oracle, const uint32_t *vertices,
                 unsigned count) {
  if (!reserve(s, memory, count)) {
    return false;
  }
  memcpy(s->vertices, vertices, count * sizeof *vertices);
  for (unsigned a = 1; a < count; a++) {
    const uint32_t *row = distance_row(oracle, vertices[a]);
    if (row == NULL) {
      search_row(s, oracle, a);
    }
    for (unsigned b = 0; b < a && row != NULL; b++) {
      set_distance(s, a, b, row[vertices[b]]);
    }
    if (budget_stopped(oracle->meter->budget)) {
      return false;
    }
  }
  meter_spend(oracle->meter, count * count / 2);
  /* A pushed layout has fewer than SAMPLE_MAX steps, so it then stays well below SAMPLE_FAR. */
  return s->diameter < SAMPLE_FAR / SAMPLE_MAX / 2;
}

bool sample_select(sample *s, arena *memory, const sample *whole, bits members) {
  if (!reserve(s, memory, sample_name(whole, members, s->vertices))) {
    return false;
  }
  unsigned a = 0;
  FOR_BITS(u, members) {
    unsigned b = 0;
    FOR_BITS(v, members & first_bits(u)) {
      set_distance(s, a, b++, sample_row(whole, u)[v]);
    }
    a++;
  }
  return true;
}

unsigned sample_name(const sample *s, bits members, uint32_t *vertices) {
  unsigned count = 0;
  FOR_BITS(member, members) {
    vertices[count++] = s->vertices[member];
  }
  return count;
}

void sample_rank_by_crowding(const sample *s, uint8_t *ranked) {
  float crowding[SAMPLE_MAX];
  for (unsigned v = 0; v < s->n; v++) {
    crowding[v] = 0;
    for (unsigned w = 0; w < s->n; w++) {
      float distance = (float)sample_row(s, v)[w];
      crowding[v] += w != v ? 1 / (distance * distance) : 0;
    }
    unsigned at = v;
    for (; at > 0 && crowding[ranked[at - 1]] < crowding[v]; at--) {
      ranked[at] = ranked[at - 1];
    }
    ranked[at] = (uint8_t)v;
  }
}
