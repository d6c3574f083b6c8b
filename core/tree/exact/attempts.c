#include "core/tree/exact/attempts.h"

#include "core/tree/evidence.h"

#include <string.h>

/* The size of a sample of a component that one search cannot hold; and that in tests. */
#define SAMPLE_SIZE 48
#define SMALL_SAMPLE 9
#define SEARCHED_SAMPLE 20 /* where each new point takes a search for its true distances */
#define FORGETTING 0.7     /* what is left of an activity after an attempt */
/* The share of a sample that goes by activity, and of the rest by heat. */
#define KEPT 0.6
#define HOT 0.5

bool attempts_init(attempts *s, tree_instance *instance, arena *memory, rng random) {
  uint32_t n = instance->metric.n, capacity = n <= MOST_PLACED ? n : SAMPLE_SIZE;
  capacity = instance->metric.is_exact ? capacity : SEARCHED_SAMPLE;
  capacity = instance->forest->tuning.small_tables ? MIN(n, SMALL_SAMPLE) : capacity;
  if (instance->focus_count <= MOST_PLACED) {
    capacity = MAX(capacity, instance->focus_count);
  }
  *s = (attempts){.instance = instance, .random = random, .capacity = capacity};
  s->search =
      search_new(memory, capacity, instance->forest->tuning, rng_seeded(rng_next(&s->random), 0));
  if (s->search != NULL && instance->forest->evidence != NULL) {
    search_keep_log(s->search, proof_limit(instance->forest->board->budget));
  }
  s->points = ARENA_NEW(memory, uint32_t, capacity);
  s->listed = ARENA_NEW(memory, uint32_t, capacity);
  s->distances = ARENA_NEW(memory, int64_t, (size_t)capacity * capacity);
  s->old_distances = ARENA_NEW(memory, int64_t, (size_t)capacity * capacity);
  s->activity = ARENA_NEW(memory, double, capacity);
  s->worth = ARENA_NEW(memory, double, n);
  s->heat = ARENA_NEW(memory, float, n);
  s->ranking = ARENA_NEW(memory, keyed, 2 * (size_t)n);
  return shortest_paths_init(&s->paths, memory, &instance->metric.graph) && !memory->failed;
}

static void remember_activity(attempts *s) {
  for (uint32_t i = 0; i < s->size; i++) {
    s->worth[s->points[i]] = s->activity[i] * FORGETTING;
  }
}

static uint32_t place_in_sample(const attempts *s, uint32_t point) {
  uint32_t i = 0;
  while (i < s->size && s->points[i] != point) {
    i++;
  }
  return i;
}

/* Only a point that is new needs its row. If the meter stops, the sample is left empty. */
static void take_points(attempts *s, const uint32_t *points, uint32_t count, meter *meter) {
  assert(count <= s->capacity);
  uint32_t before[MOST_PLACED], old_size = s->size;
  for (uint32_t i = 0; i < count; i++) {
    before[i] = place_in_sample(s, points[i]);
  }
  SWAP(int64_t *, s->distances, s->old_distances);
  memcpy(s->points, points, count * sizeof *points);
  for (uint32_t i = 0; i < count && meter_spend(meter, count); i++) {
    const int64_t *row = before[i] == old_size
                             ? metric_exact_row(&s->instance->metric, &s->paths, points[i], meter)
                             : NULL;
    s->activity[i] = s->worth[points[i]];
    for (uint32_t j = 0; j < count; j++) {
      if (row != NULL) {
        s->distances[i * count + j] = s->distances[j * count + i] = row[points[j]];
      } else if (before[j] < old_size) {
        s->distances[i * count + j] = s->old_distances[before[i] * old_size + before[j]];
      }
    }
  }
  s->size = meter_spend(meter, 0) ? count : 0;
}

void attempts_set(attempts *s, const uint32_t *points, uint32_t count, meter *meter) {
  remember_activity(s);
  take_points(s, points, count, meter);
}

static bool is_listed(const attempts *s, uint32_t count, uint32_t point) {
  uint32_t i = 0;
  while (i < count && s->listed[i] != point) {
    i++;
  }
  return i < count;
}

/* Lists points in the order of their keys, until there are `wanted`. A key of 0 is passed over. */
static uint32_t list_best(attempts *s, uint32_t count, uint32_t wanted) {
  uint32_t n = s->instance->metric.n;
  sort_keyed(s->ranking, s->ranking + n, n);
  for (uint32_t i = 0; i < n && count < wanted && s->ranking[i].key != 0; i++) {
    if (!is_listed(s, count, s->ranking[i].item)) {
      s->listed[count++] = s->ranking[i].item;
    }
  }
  return count;
}

/* The nearest to `centre` of a few random points. */
static uint32_t draw_near(attempts *s, uint32_t centre, uint32_t count) {
  const metric *m = &s->instance->metric;
  uint32_t best = NO_VERTEX;
  for (uint32_t draws = 1 + rng_below(&s->random, m->n / 2); draws > 0 || best == NO_VERTEX;
       draws -= draws > 0) {
    uint32_t x = rng_below(&s->random, m->n);
    if ((best == NO_VERTEX || metric_row(m, centre)[x] < metric_row(m, centre)[best]) &&
        !is_listed(s, count, x)) {
      best = x;
    }
  }
  return best;
}

void attempts_draw(attempts *s, meter *meter) {
  uint32_t n = s->instance->metric.n, count = 0;
  remember_activity(s);
  if (n == s->capacity) {
    for (; count < n; count++) {
      s->listed[count] = count;
    }
    take_points(s, s->listed, count, meter);
    return;
  }
  for (uint32_t v = 0; v < n; v++) {
    s->ranking[v] = (keyed){-(int64_t)(1e6 * s->worth[v]), v};
  }
  count = list_best(s, count, (uint32_t)(KEPT * s->capacity));
  instance_heat(s->instance, s->heat);
  for (uint32_t v = 0; v < n; v++) {
    double chance = rng_unit(&s->random);
    s->ranking[v] = (keyed){-(int64_t)(1e9 * s->heat[v] * chance * chance * chance), v};
  }
  count = list_best(s, count, count + (uint32_t)(HOT * (s->capacity - count)));
  for (uint32_t centres = MAX(count / 2, 1); count < s->capacity; count++) {
    uint32_t centre =
        count > 0 ? s->listed[rng_below(&s->random, centres)] : rng_below(&s->random, n);
    s->listed[count] = draw_near(s, centre, count);
  }
  meter->ticks += (uint64_t)n * (20 + s->capacity / 8);
  take_points(s, s->listed, count, meter);
}

void attempts_start(attempts *s, double goal) {
  uint32_t first = 0, second = 0;
  double most = -1, next = -1;
  for (uint32_t i = 0; i < s->size; i++) {
    double score = (s->activity[i] + 1e-9) * (0.3 + rng_unit(&s->random));
    if (score > next) {
      next = score;
      second = i;
    }
    if (next > most) {
      SWAP(double, next, most);
      SWAP(uint32_t, first, second);
    }
  }
  if (has_witness(s->instance->forest->tuning)) {
    shape_witness_set(search_witness(s->search), s->instance->forest, s->instance->component,
                      s->points, s->size);
  }
  search_start(s->search, (distance_matrix){s->distances, s->size}, s->activity, first, second,
               goal);
}

uint32_t attempts_obstruction(attempts *s) {
  uint32_t count = search_obstruction(s->search, s->listed);
  for (uint32_t i = 0; i < count; i++) {
    s->listed[i] = s->points[s->listed[i]];
  }
  return count;
}

uint32_t attempts_raise(attempts *s) {
  uint32_t count = attempts_obstruction(s);
  keep_lemmas(s->instance, search_bound(s->search), s->points, s->size, search_log(s->search));
  instance_raise(s->instance, search_bound(s->search), LOWDIST_REASON_SEARCH, s->listed, count);
  return count;
}
