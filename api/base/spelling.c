#include "api/base/spelling.h"

#include <ctype.h>
#include <stdio.h>

#define LONGEST_COMPARED 32

static int folded(char c) { return c == '-' ? '_' : tolower((unsigned char)c); }

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* The length of the longest common subsequence. */
static size_t shared_letters(span typed, const char *word) {
  size_t size = smaller(typed.size, LONGEST_COMPARED);
  size_t row[LONGEST_COMPARED + 1] = {0};
  for (; *word; word++) {
    size_t diagonal = 0;
    for (size_t i = 1; i <= size; i++) {
      size_t above = row[i];
      size_t skipping = above > row[i - 1] ? above : row[i - 1];
      row[i] = folded(typed.start[i - 1]) == folded(*word) ? diagonal + 1 : skipping;
      diagonal = above;
    }
  }
  return row[size];
}

const char *nearest_word(span typed, const char *const *words) {
  const char *nearest = words[0];
  double best = 0;
  for (; *words; words++) {
    /* A share, since a count of edits would take "time" for "seed" sooner than for "time_limit". */
    double likeness = (double)shared_letters(typed, *words) / (double)(typed.size + strlen(*words));
    if (likeness > best) {
      best = likeness;
      nearest = *words;
    }
  }
  return nearest;
}

void word_list_add(word_list *list, const char *prefix, const char *word, bool is_last) {
  size_t size = strlen(list->text);
  const char *separator = is_last ? " or " : ", ";
  snprintf(list->text + size, sizeof list->text - size, "%s%s%s", size > 0 ? separator : "", prefix,
           word);
}
