/* The checker on proofs that are written by hand: each condition of docs/proofs.md is broken once.
 */
#include "tests/unit/support/host_cases.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RING "0-1 1-2 2-3 3-0"
#define LINE(bound) "lowdist-proof 1\nhost line\nbound " bound "\n"
#define CYCLE(bound) "lowdist-proof 1\nhost cycle\nbound " bound "\n"
#define FOLD "origin 0\nsides 0 2 left 1 from 1 right 3 from 3 left 2 from 2 right 0\nend\n"

/* It needs 3 on the line. Its leaves are twins. */
#define CLAW "0-1 0-2 0-3"
#define LEAVES "origin 0\nsample 1024 0 1 2 3\n"
#define PATH "0-1 1-2 2-3"
#define RING5 "0-1 1-2 2-3 3-4 4-0"
#define FIVE "origin 0\nsample 1 0 1 2 3 4\n"
/* With 0 left of 2, the marks go round the ring until 2 is left of 0. */
#define TURN " -3 2 0 4 -3 1 2 4 -3 1 4 3 -3 0 1 3 -3 0 3 2"

static const struct {
  uint32_t n;
  const char *edges, *proof;
  const char *fault; /* a part of the message, or NULL if the proof holds */
} cases[] = {
    {4, RING, LINE("3") FOLD, NULL},
    {4, RING, LINE("5/2") FOLD "\n\n", NULL},
    {4, RING, "lowdist-proof  1\r\nhost line\r\nbound 1\r\nend", NULL},
    {4, "0-1:7 1-2:7 2-3:7 3-0:7 3-0:9 2-2", LINE("3") FOLD, NULL},
    {6, "0-4:0 4-1 1-2 2-3 3-5 5-4:0", LINE("3") FOLD, NULL},
    {5, RING, CYCLE("3") FOLD, NULL},
    {4, RING, LINE("3001/1000") FOLD,
     "line 5 (sides), at \"1\": this move may pass over the other"},
    {4, RING, CYCLE("3") FOLD, "may pass over the origin"},
    {4, "0-1 1-2 2-3", LINE("3") FOLD, "may pass over"},
    {4, "0-1 2-3", LINE("3") FOLD, "no path joins it to the origin"},
    {3, "0-1 1-2", LINE("3") FOLD, "at \"3\": the graph has no such vertex"},
    {4, RING, LINE("3") "origin 0\nsides 0 2 left 1\nend\n", "have not swapped"},
    {4, RING, LINE("3") "origin 0\nsides 1 1\nend\n", "have not swapped"},
    {4, RING, LINE("3") "origin 0\nsides 0 2 up 1\nend\n", "`left`, `right` or `from`"},
    {4, RING, LINE("3") "sides 0 2\nend\n", "`origin` must come first"},
    {4, RING, LINE("3") "origin 0\n" FOLD, "an origin already"},
    {5, RING, LINE("3") "origin 4\nend\n", "has no neighbour"},
    {4, RING, LINE("3") "origin 0 1\n", "line 4 (origin), at \"0\": more follows"},
    {4, RING, LINE("3") "origin\n", "a word is missing"},
    {4, RING, LINE("3") "origin \x01\n", "a control character"},
    {4, RING, LINE("3") "origin %30\nend\n", "line 5 (end), at \"end\": no step has shown"},
    {4, RING, LINE("3") "origin %1B[0m\n", "at \"?[0m\""},
    {4, RING, LINE("3") "origin 0\n", "line 5 (), at \"\": the proof is cut short"},
    {4, RING, LINE("3") "guess\n", "no such rule"},
    {4, RING, LINE("3") FOLD "end\n", "text follows the end"},
    {4, RING, LINE("1/2") "end\n", "at least 1"},
    {4, RING, LINE("1/0") "end\n", "at least 1"},
    {4, RING, LINE("2.5") "end\n", "a number is expected"},
    {4, RING, LINE("999999999999999999999999999999999999999") "end\n", "too large"},
    {4, RING, LINE("99999999999999999999999999999999999999") FOLD, "the bound is too large"},
    {4, RING, "lowdist-proof 1\nhost tree\nbound 3\n" FOLD, "no such rule"},
    {4, RING, "lowdist-proof 1\nhost plane\n", "no such host"},
    {4, RING, "lowdist-proof 2\n", "only version 1"},
    {4, RING, "0 1\n", "line 1 (header), at \"0\": this is not a proof"},
    {4, RING, "", "cut short"},

    {4, CLAW, LINE("2") "origin 0\nball 0 1 0 0 1 0 2 0 3 0\nend\n", NULL},
    {4, CLAW, LINE("3") "origin 0\nball 0 1 0 0 1 0 2 0 3 0\nend\n", "may fit round the centre"},
    {4, CLAW, LINE("2") "origin 0\nball 0 1 0 0 1 0 1 0\nend\n", "listed twice"},
    {4, CLAW, LINE("2") "origin 0\nball 0 1 0 -1\nend\n", "out of range"},
    {4, CLAW, LINE("2") "origin 0\npeel 1 0 1 1 0 2 0 3 0\nend\n", NULL},
    {4, CLAW, LINE("3") "origin 0\npeel 1 0 1 1 0 2 0 3 0\nend\n", "a member may come first"},
    {4, CLAW, LINE("1") "origin 0\npeel 1 0 1 1 0 2 0 3 0\nend\n", "is shown already"},
    {4, RING, CYCLE("2") "origin 0\npeel 1 0 0 1 0 2 0 3 0\nend\n", "has no first point"},

    {4, CLAW, LINE("3") LEAVES "tighten\nend\n", NULL},
    {4, CLAW, LINE("4") LEAVES "tighten\nend\n", "no step has shown"},
    {4, CLAW, LINE("4") LEAVES "mirror 2 0\n", "a first twin and a last one"},
    {4, CLAW, LINE("4") LEAVES "mirror 0 2\n", "a first twin and a last one"},
    {4, CLAW, LINE("4") LEAVES "mirror 0 0\n", "one pair of two members"},
    {4, CLAW, LINE("4") LEAVES "mirror 0 3\nmirror 1 0\n", "in order, once"},
    {4, CLAW, LINE("4") LEAVES "sample 1 0 1\n", "a sample already"},
    {4, CLAW, LINE("4") "origin 0\nsample 1 0 1 0\n", "listed twice"},
    {4, CLAW, LINE("4") "origin 0\ntighten\n", "`sample` must come first"},
    {4, RING, CYCLE("3") LEAVES, "may wind round"},

    {5, RING5, LINE("4") FIVE "mirror 0 2\nlemma 0 0" TURN "\nend\n", NULL},
    {5, RING5, LINE("4") FIVE "lemma 1 1 0 2" TURN "\nmirror 0 2\nend\n", NULL},
    {5, RING5,
     LINE("4") FIVE "lemma 1 2 0 2 0 1" TURN "\nlemma 2 2 0 2 1 0" TURN
                    "\nmirror 0 2\nlemma 0 0 1 2\nend\n",
     NULL},
    {5, RING5, LINE("4") FIVE "lemma 1 2 0 2 0 1" TURN "\nlemma 0 0 1\n",
     "two orders of that lemma are open"},
    {5, RING5, LINE("4") FIVE "lemma 1 1 0 2" TURN "\nend\n", "no step has shown"},
    {5, RING5, LINE("5") FIVE "lemma 1 1 0 2" TURN "\n", "leaves room on the right"},
    {5, RING5, LINE("4") FIVE "lemma 1 1 0 2 -3 2 0 4\n", "no contradiction"},
    {5, RING5, LINE("4") FIVE "lemma 1 1 2 2\n", "needs two members"},
    {5, RING5, LINE("4") FIVE "lemma 0 0 7\n", "the slot is empty"},

    {4, PATH, LINE("2") LEAVES "nogood 1 0 12 1 3 2\nend\n", "line 7 (end)"},
    {4, PATH, LINE("2") LEAVES "nogood 1 0 12 1 3 3\n", "a member may come first"},
    {4, PATH, LINE("2") LEAVES "nogood 1 0 12 1 1 0\n", "on no member of the set"},
    {4, PATH, LINE("2") LEAVES "nogood 1 0 0 0\n", "the set is empty"},
    {4, PATH, LINE("2") LEAVES "nogood 1 4 1 1 0 0\n", "out of range"},
    {4, PATH, LINE("2") LEAVES "nogood 1 1 4 1 2 0\nnogood 2 0 2 0 1\n", "needs other members"},
    {4, PATH, LINE("2") LEAVES "nogood 1 1 4 1 2 0\nnogood 2 0 6 0 1\n", "needs lower limits"},
    {4, PATH, LINE("2") LEAVES "walk 1 1 12 0 0\nnogood 2 0 14 0 1\n", "needs lower limits"},
    {4, PATH, LINE("2") LEAVES "walk 1 1 4 0\n", "needs two members"},

    {4, CLAW, LINE("2") "origin 0\nnext 1\nback 0\nnext 2\nback 0\nnext 3\nback 0\nback\nend\n",
     NULL},
    {4, CLAW, LINE("2") "origin 0\nnext 1\nback 0\nnext 2\nback 0\nback\nend\n",
     "has not been tried"},
    {4, CLAW, LINE("2") "origin 0\nnext 1\nback 1\nlike 2 1\n", "has another cut"},
    {4, CLAW, LINE("2") "origin 0\nnext 1\nnext 1\n", "placed already"},
    {2, "0-1", LINE("2") "origin 0\nnext 0\nnext 1\nback 0\n", "all points are placed"},
    {4, RING, CYCLE("2") "origin 0\nnext 1\n", "the origin comes first"},
};

START_TEST(a_written_proof_gets_its_verdict) {
  sketch s = sketch_of(cases[_i].n, cases[_i].edges);
  lowdist_graph graph = {s.n, s.count, s.edges};
  lowdist_verdict verdict = proof_verdict(&graph, cases[_i].proof, strlen(cases[_i].proof), NULL);
  const char *fault = cases[_i].fault;
  ck_assert_msg(fault == NULL ? verdict.holds : strstr(verdict.message, fault) != NULL,
                "the checker says \"%s\"", verdict.message);
  free(s.edges);
}
END_TEST

static size_t read_blanks(void *context, char *bytes, size_t room) {
  (void)context;
  memset(bytes, ' ', room);
  return room;
}

START_TEST(limits_end_a_check) {
  sketch s = sketch_ring(1000);
  lowdist_graph graph = {s.n, s.count, s.edges};
  lowdist_verdict verdict;
  lowdist_proof_source endless = {.read = read_blanks};
  lowdist_settings limits = {.work_limit = 1000};
  ck_assert_int_eq(lowdist_check(&graph, &endless, &limits, &verdict), LOWDIST_STOPPED);
  const char *proof = LINE("1") "end\n";
  verdict = proof_verdict(&graph, proof, strlen(proof), &(lowdist_settings){.memory_limit = 9999});
  ck_assert_ptr_nonnull(strstr(verdict.message, "limit on memory"));
  free(s.edges);
}
END_TEST

/* Each hint has two bytes and names a lemma of 900 orders. The fault behind them is not reached. */
START_TEST(short_hints_to_a_long_lemma_count_as_work) {
  sketch s = sketch_ring(30);
  char *proof = NULL;
  size_t size = 0;
  FILE *text = open_memstream(&proof, &size);
  fputs(LINE("2") "origin 0\nsample 1", text);
  for (uint32_t v = 0; v < s.n; v++) {
    fprintf(text, " %u", v);
  }
  fputs("\nlemma 0 900", text);
  for (int i = 0; i < 900; i++) {
    fputs(i == 0 ? " 1 0" : " 0 1", text);
  }
  fputs("\nlemma 1 1 0 1", text);
  for (int i = 0; i < 150; i++) {
    fputs(" 0", text);
  }
  fputs(" fault\n", text);
  fclose(text);
  lowdist_graph graph = {s.n, s.count, s.edges};
  ck_assert_ptr_nonnull(strstr(proof_verdict(&graph, proof, size, NULL).message, "at \"fault\""));
  lowdist_verdict cut = proof_verdict(&graph, proof, size, &(lowdist_settings){.work_limit = 400});
  ck_assert_ptr_nonnull(strstr(cut.message, "line 7 (lemma), at \"0\": the checker's limit"));
  free(proof);
  free(s.edges);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("proof check");
  TCase *tests = suite_add_case(suite, "by hand");
  tcase_add_loop_test(tests, a_written_proof_gets_its_verdict, 0, COUNT(cases));
  tcase_add_test(tests, limits_end_a_check);
  tcase_add_test(tests, short_hints_to_a_long_lemma_count_as_work);
  return suite;
}
