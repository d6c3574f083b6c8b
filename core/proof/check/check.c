/* Reads a proof word by word, and hands each line to its rule. */
#include "checker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const hosts[] = {"line", "cycle", "tree", "dendrogram"};
enum { ON_LINE = 1 | 2 /* and on the cycle */, ON_TREE = 4, ON_DENDROGRAM = 8 };

static const struct {
  const char *name;
  unsigned hosts;
  void (*apply)(checker *c);
} rules[] = {
    {"nogood", ON_LINE, rule_nogood},     {"walk", ON_LINE, rule_walk},
    {"lemma", ON_LINE, rule_lemma},       {"next", ON_LINE, rule_next},
    {"back", ON_LINE, rule_back},         {"like", ON_LINE, rule_like},
    {"origin", ON_LINE, rule_origin},     {"sides", ON_LINE, rule_sides},
    {"ball", ON_LINE, rule_ball},         {"peel", ON_LINE, rule_peel},
    {"sample", ON_LINE, rule_sample},     {"mirror", ON_LINE, rule_mirror},
    {"tighten", ON_LINE, rule_tighten},   {"loop", ON_TREE, rule_loop},
    {"arcs", ON_TREE, rule_arcs},         {"points", ON_TREE, rule_points},
    {"weights", ON_TREE, rule_weights},   {"cases", ON_TREE, rule_cases},
    {"chain", ON_DENDROGRAM, rule_chain},
};

void check_fail(checker *c, enum check_status status, const char *fault) {
  check_verdict *v = c->verdict;
  snprintf(v->message, sizeof v->message, "line %llu (%s), at \"%.40s\": %s",
           (unsigned long long)v->line, c->step, c->word, fault);
  for (char *letter = v->message; *letter != 0; letter++) {
    *letter = (char)(*letter >= ' ' && *letter <= '~' ? *letter : '?');
  }
  v->status = status;
  longjmp(c->failed, 1);
}

void check_spend(checker *c, uint64_t ticks) {
  c->ticks += ticks;
  if (c->ticks >= 65536 && !c->input->may_work(c->input->context, c->ticks)) {
    check_fail(c, CHECK_STOPPED, "the checker's limit on time or work is reached");
  }
  c->ticks %= 65536;
}

struct block {
  _Alignas(check_wide) struct block *next, **from;
  size_t bytes;
};

void *check_take(checker *c, size_t bytes) {
  check_spend(c, 8 + bytes / 64);
  bytes += sizeof(struct block);
  struct block *b = bytes <= c->input->memory_limit - c->bytes ? calloc(1, bytes) : NULL;
  if (b == NULL) {
    check_fail(c, CHECK_NO_MEMORY, "the checker's limit on memory is reached");
  }
  *b = (struct block){c->blocks, &c->blocks, bytes};
  if (b->next != NULL) {
    b->next->from = &b->next;
  }
  c->blocks = b;
  c->bytes += bytes;
  return b + 1;
}

void check_drop(checker *c, void *memory) {
  if (memory != NULL) {
    struct block *b = (struct block *)memory - 1;
    *b->from = b->next;
    if (b->next != NULL) {
      b->next->from = b->from;
    }
    c->bytes -= b->bytes;
    free(b);
  }
}

/* Compares the continued fractions, so that nothing is multiplied. */
bool reaches_bound(const checker *c, check_wide num, check_wide den) {
  check_wide top = c->verdict->num, bottom = c->verdict->den;
  while (num / den == top / bottom && num % den != 0 && top % bottom != 0) {
    check_wide rest = num % den, other_rest = top % bottom;
    num = bottom, top = den, den = other_rest, bottom = rest;
  }
  return num / den != top / bottom ? num / den > top / bottom : top % bottom == 0;
}

static int peek(checker *c) {
  if (c->at == c->end) {
    c->at = 0;
    c->end = c->input->read(c->input->context, c->buffer, sizeof c->buffer);
    check_spend(c, c->end);
  }
  return c->at < c->end ? (unsigned char)c->buffer[c->at] : EOF;
}

bool line_goes_on(checker *c) {
  while (peek(c) == ' ' || peek(c) == '\r') {
    c->at++;
  }
  return peek(c) != '\n' && peek(c) != EOF;
}

const char *next_word(checker *c) {
  c->word[0] = 0;
  REQUIRE(c, line_goes_on(c), peek(c) == EOF ? "the proof is cut short" : "a word is missing");
  for (c->size = 0; peek(c) > ' ' && c->size + 1 < sizeof c->word;) {
    c->word[c->size++] = c->buffer[c->at++];
  }
  c->word[c->size] = 0;
  REQUIRE(c, c->size > 0 && peek(c) <= ' ', "a control character, or too long a word");
  return c->word;
}

/* Reads digits up to `stop`. */
static check_wide digits(checker *c, const char *text, char stop) {
  check_wide value = 0;
  do {
    REQUIRE(c, *text >= '0' && *text <= '9', "a number is expected");
    REQUIRE(c, !__builtin_mul_overflow(value, 10, &value), "the number is too large");
    REQUIRE(c, !__builtin_add_overflow(value, *text - '0', &value), "the number is too large");
  } while (*++text != stop);
  return value;
}

int64_t word_number(checker *c, int64_t least, int64_t most) {
  check_wide value = *c->word == '-' ? -digits(c, c->word + 1, 0) : digits(c, c->word, 0);
  REQUIRE(c, value >= least && value <= most, "the number is out of range");
  return (int64_t)value;
}

int64_t next_number(checker *c, int64_t least, int64_t most) {
  return next_word(c), word_number(c, least, most);
}

uint32_t next_point(checker *c) {
  size_t size = 0;
  for (const char *at = next_word(c); *at != 0 && strcmp(c->word, "%") != 0; at++) {
    bool escaped = *at == '%' && strspn(at + 1, "0123456789ABCDEF") >= 2;
    c->word[size++] = (char)(escaped ? strtol((char[]){at[1], at[2], 0}, NULL, 16) : *at);
    at += escaped ? 2 : 0;
  }
  c->word[size] = 0;
  uint32_t v = 0;
  REQUIRE(c, c->input->find(c->input->context, c->word, size, &v), "the graph has no such vertex");
  return c->point[v];
}

/* Ends a line, and reads the first word of the next. */
static bool next_step_is(checker *c, const char *name) {
  REQUIRE(c, !line_goes_on(c), "more follows than the step takes");
  c->at += peek(c) == '\n';
  c->verdict->line++;
  c->step[0] = 0;
  strncat(c->step, next_word(c), sizeof c->step - 1);
  return strcmp(c->step, name) == 0;
}

static void check_steps(checker *c) {
  check_verdict *v = c->verdict;
  REQUIRE(c, strcmp(next_word(c), "lowdist-proof") == 0, "this is not a proof of lowdist");
  REQUIRE(c, strcmp(next_word(c), "1") == 0, "this checker knows only version 1");
  REQUIRE(c, next_step_is(c, "host"), "`host` is expected");
  unsigned host = 0;
  for (next_word(c); strcmp(c->word, hosts[host]) != 0;) {
    REQUIRE(c, ++host < sizeof hosts / sizeof *hosts, "there is no such host");
  }
  v->host = hosts[host];
  REQUIRE(c, next_step_is(c, "bound"), "`bound` is expected");
  const char *slash = strchr(next_word(c), '/');
  v->num = digits(c, c->word, slash != NULL ? '/' : 0);
  v->den = slash != NULL ? digits(c, slash + 1, 0) : 1;
  REQUIRE(c, v->den > 0 && v->num >= v->den, "a bound is at least 1");
  c->refuted = v->num == v->den;
  load_points(c);
  while (!next_step_is(c, "end")) {
    size_t i = 0;
    while (strcmp(c->step, rules[i].name) != 0 || (rules[i].hosts >> host & 1) == 0) {
      REQUIRE(c, ++i < sizeof rules / sizeof *rules, "this host has no such rule");
    }
    rules[i].apply(c);
  }
  REQUIRE(c, c->refuted, "no step has shown the bound");
  while (!line_goes_on(c) && peek(c) == '\n') {
    c->at++;
  }
  REQUIRE(c, peek(c) == EOF, "text follows the end");
}

void check_proof(const check_input *input, check_verdict *verdict) {
  *verdict = (check_verdict){CHECK_NO_MEMORY, .line = 1, .message = "there is no memory"};
  checker *volatile c = calloc(1, sizeof *c);
  if (c != NULL && setjmp(c->failed) == 0) {
    c->input = input, c->verdict = verdict;
    strcpy(c->step, "header");
    check_steps(c);
    verdict->status = CHECK_PASSED, verdict->message[0] = 0;
  }
  while (c != NULL && c->blocks != NULL) {
    struct block *b = c->blocks;
    c->blocks = b->next;
    free(b);
  }
  free(c);
}
