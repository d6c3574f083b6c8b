#include "core/proof/step_log.h"

#include "core/base/basics.h"

#include <assert.h>

/* A word is its value above one of these, in groups of seven bits. */
enum { NUMBER, KEYWORD, VERTEX, OWN_SLOT, SLOT_OF, NEEDS, WORD_KINDS };
#define LONGEST_PACKED 10

struct logged_step {
  uint32_t begin;    /* of its words */
  uint32_t last_use; /* the last written step that uses it, or 0 */
  uint32_t slot;
  uint8_t rule;
  bool pinned;
};

static step_log log_for_text(budget *budget, size_t bytes) {
  return (step_log){.memory = arena_on(budget), .limit = MIN(bytes / 3 * 2, (size_t)INT32_MAX)};
}

step_log step_log_on(budget *budget, const proof_writer *w) {
  return log_for_text(budget, w->limit);
}

step_log step_log_beside_search(budget *budget) {
  size_t limit = proof_limit(budget), left = budget_bytes_left(budget);
  return log_for_text(budget, MIN(limit, left / 8));
}

void step_log_free(step_log *log) { arena_free(&log->memory); }

static uint8_t index_of(step_log *log, const char *keyword) {
  uint8_t index = 0;
  while (log->rules[index] != NULL && log->rules[index] != keyword) {
    index++;
    assert(index < MOST_LOGGED_RULES);
  }
  log->rules[index] = keyword;
  return index;
}

uint32_t step_log_begin(step_log *log, const char *rule, bool pinned) {
  log->failed = log->failed || log->size > log->limit ||
                !ARENA_RESERVE(&log->memory, log->steps, log->step_room, log->count + 1);
  if (log->failed) {
    return 0;
  }
  log->steps[log->count] =
      (logged_step){(uint32_t)log->size, .rule = index_of(log, rule), .pinned = pinned};
  return (uint32_t)log->count++;
}

static void pack(step_log *log, uint64_t value, unsigned kind) {
  if (log->failed ||
      !ARENA_RESERVE(&log->memory, log->bytes, log->room, log->size + LONGEST_PACKED)) {
    log->failed = true;
    return;
  }
  uint8_t *at = log->bytes + log->size;
  for (value = value * WORD_KINDS + kind; value >= 128; value /= 128) {
    *at++ = (uint8_t)(value | 128);
  }
  *at++ = (uint8_t)value;
  log->size = (size_t)(at - log->bytes);
}

static uint64_t unpack(const step_log *log, size_t *at) {
  uint64_t word = 0;
  for (unsigned shift = 0;; shift += 7) {
    uint8_t byte = log->bytes[(*at)++];
    word |= (uint64_t)(byte % 128) << shift;
    if (byte < 128) {
      return word;
    }
  }
}

/* The lowest bit is the sign. */
void step_log_number(step_log *log, int64_t number) {
  pack(log, number < 0 ? 2 * -(uint64_t)number + 1 : 2 * (uint64_t)number, NUMBER);
}

void step_log_word(step_log *log, const char *word) { pack(log, index_of(log, word), KEYWORD); }

void step_log_vertex(step_log *log, uint32_t vertex) { pack(log, vertex, VERTEX); }

void step_log_own_slot(step_log *log) { pack(log, 0, OWN_SLOT); }

/* Most steps use recent ones, so the difference is short. */
void step_log_slot_of(step_log *log, uint32_t earlier_step) {
  assert(log->failed || earlier_step + 1 < log->count);
  pack(log, log->count - 1 - earlier_step, SLOT_OF);
}

void step_log_needs(step_log *log, uint32_t earlier_step) {
  assert(log->failed || earlier_step + 1 < log->count);
  pack(log, log->count - 1 - earlier_step, NEEDS);
}

static size_t end_of(const step_log *log, size_t i) {
  return i + 1 < log->count ? log->steps[i + 1].begin : log->size;
}

static bool is_needed(const logged_step *step) { return step->pinned || step->last_use != 0; }

static void find_last_uses(step_log *log) {
  for (size_t i = log->count; i-- > 0;) {
    for (size_t at = log->steps[i].begin; is_needed(&log->steps[i]) && at < end_of(log, i);) {
      uint64_t word = unpack(log, &at);
      if (word % WORD_KINDS == SLOT_OF) {
        logged_step *used = &log->steps[i - word / WORD_KINDS];
        used->last_use = MAX(used->last_use, (uint32_t)i);
      } else if (word % WORD_KINDS == NEEDS) {
        log->steps[i - word / WORD_KINDS].pinned = true;
      }
    }
  }
}

/* Slot 0 takes what no step uses. */
typedef struct {
  uint32_t *free, free_count, highest;
} slots;

static void write_step(step_log *log, size_t i, slots *s, proof_writer *w,
                       const uint32_t *vertex_of) {
  logged_step *step = &log->steps[i];
  if (step->last_use != 0) {
    step->slot = s->free_count > 0 ? s->free[--s->free_count] : ++s->highest;
  }
  proof_step(w, log->rules[step->rule]);
  for (size_t at = step->begin; at < end_of(log, i);) {
    uint64_t word = unpack(log, &at), value = word / WORD_KINDS;
    if (word % WORD_KINDS == NUMBER) {
      proof_number(w, value % 2 != 0 ? -(int64_t)(value / 2) : (int64_t)(value / 2));
    } else if (word % WORD_KINDS == KEYWORD) {
      proof_word(w, log->rules[value]);
    } else if (word % WORD_KINDS == VERTEX) {
      proof_vertex(w, vertex_of[value]);
    } else if (word % WORD_KINDS != NEEDS) {
      logged_step *used = step - value;
      proof_number(w, used->slot);
      if (used != step && used->last_use == i) {
        s->free[s->free_count++] = used->slot;
        used->last_use = 0;
      }
    }
  }
}

void step_log_write(step_log *log, proof_writer *w, const uint32_t *vertex_of) {
  slots s = {.free = ARENA_NEW(&log->memory, uint32_t, log->count + 1)};
  if (log->failed || s.free == NULL) {
    proof_fail(w, log->memory.failed ? LOWDIST_PROOF_NO_MEMORY : LOWDIST_PROOF_TOO_LARGE);
    return;
  }
  find_last_uses(log);
  for (size_t i = 0; i < log->count && !w->failed; i++) {
    if (is_needed(&log->steps[i])) {
      write_step(log, i, &s, w, vertex_of);
    }
  }
}
