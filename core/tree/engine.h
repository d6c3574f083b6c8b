/* The ways to improve a bound on the best tree of one component. */
#ifndef CORE_TREE_ENGINE_H
#define CORE_TREE_ENGINE_H

#include "core/base/random.h"
#include "core/tree/forest.h"

/* What the engines share. All but the component's tree and the heat is fixed while they run. */
typedef struct {
  forest *forest;
  forest_component *component;
  metric metric;
  float *heat; /* with a table: how hard the heuristic finds each point. Under the forest's lock */
  const uint32_t *focus; /* the only points to work on, or NULL */
  uint32_t focus_count;
} tree_instance;

/* Of the component's best tree. */
lowdist_ratio instance_upper(tree_instance *instance);
/* Copies that tree, and returns its distortion. */
lowdist_ratio instance_best(tree_instance *instance, rooted_tree *tree);
/* The bound of the whole input, below which no component needs to go. */
static inline lowdist_ratio instance_lower(tree_instance *instance) {
  return board_lower(instance->forest->board);
}

/* Takes a tree as forest_keep does. */
void instance_offer(tree_instance *instance, const rooted_tree *tree, lowdist_ratio distortion);
/* The same, but it also replaces one that is just as good. Returns whether it was kept. */
bool instance_replace(tree_instance *instance, const rooted_tree *tree, lowdist_ratio distortion);
static inline void instance_raise(tree_instance *instance, lowdist_ratio bound,
                                  lowdist_reason reason, const uint32_t *points, uint32_t count) {
  forest_raise(instance->forest, instance->component, bound, reason, points, count);
}

/* Adds weights by point to the heat, in which older ones fade; and copies the heat. */
void instance_warm(tree_instance *instance, const float *weights);
void instance_heat(tree_instance *instance, float *heat);

typedef struct {
  unsigned id; /* for solver_tuning.engines_off */
  /* Its share of the time on this instance, about 1 as a rule, or 0 if it does not apply. */
  double (*share)(const tree_instance *instance);
  /* NULL without memory. The arena is the engine's own. */
  void *(*create)(tree_instance *instance, arena *memory, rng random);
  /* Works until the meter has about `until` ticks or says stop. False if it has no more to give. */
  bool (*run)(void *self, meter *meter, uint64_t until);
  /* A factor on its share from now on, asked after each turn. May be NULL. */
  double (*urgency)(const void *self);
  /* Whether it has nothing to do until another engine moves a bound. May be NULL. */
  bool (*is_waiting)(void *self);
  bool goes_first; /* it soon gives a bound that the others aim by */
} tree_engine;

enum {
  TREE_ENGINE_PROVER = 1,
  TREE_ENGINE_LADDER = 2,
  TREE_ENGINE_QUARTETS = 4,
  TREE_ENGINE_HEIGHTS = 8,
  TREE_ENGINE_POLISH = 16,
  TREE_ENGINE_LOOPS = 32,
  TREE_ENGINE_SPARSE = 64,
  TREE_ENGINE_LINE = 128,
};

#endif
