#include "core/proof/writer.h"

#include "core/base/basics.h"
#include "core/base/ratio.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_ROOM 1024
#define LONGEST_WORD 65535

void proof_fail(proof_writer *w, lowdist_proof_state why) {
  w->failed = true;
  w->shortfall = w->shortfall != LOWDIST_PROOF_COMPLETE ? w->shortfall : why;
}

static bool grow(proof_writer *w, size_t needed) {
  size_t room = MIN(MAX(2 * needed, FIRST_ROOM), MIN(w->limit, budget_bytes_left(&w->budget)));
  char *text = needed <= room ? realloc(w->text, room) : NULL;
  if (text == NULL) {
    proof_fail(w, needed > w->limit ? LOWDIST_PROOF_TOO_LARGE : LOWDIST_PROOF_NO_MEMORY);
    return false;
  }
  w->text = text;
  w->room = room;
  return true;
}

static void append(proof_writer *w, const char *bytes, size_t size) {
  if (!w->failed && (w->size + size <= w->room || grow(w, w->size + size))) {
    memcpy(w->text + w->size, bytes, size);
    w->size += size;
    w->meter.ticks += 2;
  }
}

void proof_step(proof_writer *w, const char *rule) {
  append(w, "\n", 1);
  append(w, rule, strlen(rule));
}

void proof_word(proof_writer *w, const char *word) {
  append(w, " ", 1);
  append(w, word, strlen(word));
}

void proof_number(proof_writer *w, int64_t number) {
  char text[24], *end = text + sizeof text, *at = end;
  uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
  do {
    *--at = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest != 0);
  if (number < 0) {
    *--at = '-';
  }
  *--at = ' ';
  append(w, at, (size_t)(end - at));
}

void proof_vertex(proof_writer *w, uint32_t input_vertex) {
  const lowdist_settings *settings = &w->budget.settings;
  if (settings->vertex_name == NULL) {
    proof_number(w, input_vertex);
    return;
  }
  size_t size = 0, before = w->size + 1;
  const char *name = settings->vertex_name(settings->context, input_vertex, &size);
  append(w, " %", size > 0 ? 1 : 2);
  for (size_t i = 0; i < size; i++) {
    static const char hex[] = "0123456789ABCDEF";
    unsigned char byte = (unsigned char)name[i];
    if (byte <= ' ' || byte == '%' || byte == 0x7f) {
      append(w, (char[]){'%', hex[byte / 16], hex[byte % 16]}, 3);
    } else {
      append(w, name + i, 1);
    }
  }
  if (w->size > before + LONGEST_WORD) {
    proof_fail(w, LOWDIST_PROOF_TOO_LARGE);
  }
}

void proof_begin(proof_writer *w, lowdist_ratio bound) {
  static const char first_line[] = "lowdist-proof 1";
  char text[LOWDIST_RATIO_TEXT_SIZE];
  w->bound = lowdist_ratio_of(bound.num, bound.den);
  w->size = 0;
  w->failed = false;
  append(w, first_line, sizeof first_line - 1);
  proof_step(w, "host");
  proof_word(w, w->board->proof_host);
  proof_step(w, "bound");
  lowdist_ratio_text(w->bound, text);
  proof_word(w, text);
}

bool proof_end(proof_writer *w) {
  proof_step(w, "end\n");
  if (w->failed) {
    return false;
  }
  char *trimmed = realloc(w->text, w->size);
  free(w->board->proof.text);
  w->board->proof = (lowdist_proof){
      .text = trimmed != NULL ? trimmed : w->text, .size = w->size, .lower_bound = w->bound};
  w->text = NULL;
  w->size = w->room = 0;
  return true;
}

bool proof_open(proof_writer *w, board *b) {
  if (!board_wants_proof(b)) {
    return false;
  }
  *w = (proof_writer){
      .board = b, .limit = proof_limit(b->budget), .shortfall = LOWDIST_PROOF_COMPLETE};
  budget_begin_sequel(&w->budget, b->budget, SEQUEL_PROOF);
  w->meter = meter_on(&w->budget);
  lowdist_ratio bound = board_lower(b);
  if (bound.num == bound.den) {
    proof_begin(w, bound);
    proof_end(w);
  } else if (atomic_load(&b->budget->stop) == LOWDIST_STOP_CANCEL) {
    budget_stop(&w->budget, LOWDIST_STOP_CANCEL);
  } else {
    return true;
  }
  proof_close(w);
  return false;
}

void proof_close(proof_writer *w) {
  lowdist_proof *proof = &w->board->proof;
  proof_fail(w, LOWDIST_PROOF_UNFINISHED);
  if (atomic_load(&w->budget.stop) == LOWDIST_STOP_CANCEL) {
    w->shortfall = LOWDIST_PROOF_CANCELLED;
  }
  bool complete = proof->text != NULL && !ratio_less(proof->lower_bound, board_lower(w->board));
  proof->state = complete ? LOWDIST_PROOF_COMPLETE : w->shortfall;
  free(w->text);
  budget_end_sequel(&w->meter, w->board->budget);
}
