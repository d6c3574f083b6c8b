/* The engines and pruning rules of the line and the cycle that a test can switch off. */
#ifndef CORE_LINE_TUNING_H
#define CORE_LINE_TUNING_H

#include "core/portfolio/tuning.h"

enum {
  ENGINE_STARTS = 1 << 0,
  ENGINE_ANNEAL = 1 << 1,
  ENGINE_DENSITY = 1 << 2,
  ENGINE_PEEL = 1 << 3,
  ENGINE_TRIPOD = 1 << 4,
  ENGINE_SIDES = 1 << 5,
  ENGINE_PROVER = 1 << 6,
  ENGINE_LADDER = 1 << 7,
  ENGINE_SCOUT = 1 << 8,
  ENGINE_MARCH_UP = 1 << 9,
  ENGINE_MARCH_DOWN = 1 << 10,
  ENGINE_TABLE = 1 << 11,
  ENGINE_SHRINK = 1 << 12,
  ENGINE_FOLD = 1 << 13,
  ENGINE_SPIRAL = 1 << 14,
  ENGINE_LEARN_UP = 1 << 15,
  ENGINE_LEARN_DOWN = 1 << 16,
};

enum {
  RULE_MEMORY = 1 << 0, /* remember failures */
  RULE_WALK = 1 << 1,   /* what is due must fit on one walk */
  RULE_TWINS = 1 << 2,
  RULE_MIRROR = 1 << 3,
  RULE_REACH = 1 << 4, /* no step may leave a deadline out of reach */
};
#define LINE_RULE_COUNT 5

#endif
