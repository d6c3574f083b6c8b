#include "tests/soundness/setup.h"

#include "core/host/host.h"
#include "core/line/tuning.h"
#include "core/solve.h"
#include "core/tree/engine.h"
#include "tests/unit/support/host_cases.h"
#include "tests/unit/support/proofs.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define EXACT_WORK 30000
#define INEXACT_WORK 300
/* A work limit would mean one thread, so a run on several is cancelled after so many polls. */
#define STEPS_PER_POLL 8

const char *const kind_names[] = {"line", "cycle", "host", "tree", "dendrogram", NULL};

static const engine_set line_sets[MOST_SETUPS + 1] = {
    {"all engines", ~0U, true},
    {"prover", ENGINE_PROVER | ENGINE_SHRINK, true},
    {"ladder", ENGINE_LADDER, true},
    {"march down", ENGINE_MARCH_DOWN, true},
    {"march up", ENGINE_MARCH_UP, true},
    {"learning down", ENGINE_LEARN_DOWN | ENGINE_TABLE, true},
    {"learning up", ENGINE_LEARN_UP | ENGINE_TABLE, true},
    {"scout", ENGINE_SCOUT, false},
    {"density", ENGINE_DENSITY, false},
    {"peeling", ENGINE_PEEL | ENGINE_TABLE, false},
    {"sides and tripods", ENGINE_SIDES | ENGINE_TRIPOD, false},
    {"folds and spirals", ENGINE_FOLD | ENGINE_SPIRAL, false},
};

static const engine_set host_sets[MOST_SETUPS + 1] = {
    {"all engines", HOST_ALL_ENGINES, true},
    {"search", HOST_SEARCH, true},
    {"tree DP", HOST_TREE_DP, true},
    {"track", HOST_TRACK, false},
    {"density and cycles", HOST_BOUNDS, false},
    {"greedy", HOST_GREEDY, false},
    {"multilevel", HOST_MULTILEVEL, false},
};

static const engine_set tree_sets[MOST_SETUPS + 1] = {
    {"all engines", ~0U, true},
    {"prover", TREE_ENGINE_PROVER, true},
    {"ladder", TREE_ENGINE_LADDER, true},
    {"four points", TREE_ENGINE_QUARTETS, false},
    {"loops", TREE_ENGINE_LOOPS, false},
    {"heights", TREE_ENGINE_HEIGHTS, false},
    {"heights and polish", TREE_ENGINE_HEIGHTS | TREE_ENGINE_POLISH, false},
    {"sparse", TREE_ENGINE_SPARSE, false},
    {"line", TREE_ENGINE_LINE, false},
};

static const engine_set dendrogram_sets[MOST_SETUPS + 1] = {{"all engines", ~0U, true}};

const engine_set *engine_sets(lowdist_host_kind kind) {
  static const engine_set *const sets[] = {[LOWDIST_LINE] = line_sets,
                                           [LOWDIST_CYCLE] = line_sets,
                                           [LOWDIST_GRAPH] = host_sets,
                                           [LOWDIST_TREE] = tree_sets,
                                           [LOWDIST_DENDROGRAM] = dendrogram_sets};
  return sets[kind];
}

static bool is_tree(const lowdist_graph *g) { return g->edge_count + 1 == g->vertex_count; }

static uint32_t count_lone(const lowdist_graph *g) {
  uint32_t count = 0;
  for (uint32_t v = 0; v < g->vertex_count; v++) {
    bool lone = true;
    for (size_t i = 0; i < g->edge_count && lone; i++) {
      lone = (g->edges[i].u == v) == (g->edges[i].v == v);
    }
    count += lone;
  }
  return count;
}

/* Whether exact engines prove anything on this problem. */
static bool takes(unsigned engines, const lowdist_problem *problem) {
  if (problem->host_kind == LOWDIST_TREE) {
    return true;
  }
  uint32_t components = 0;
  lowdist_count_components(&problem->graph, &components);
  if (problem->host_kind == LOWDIST_GRAPH) {
    /* The tree DP needs a common unit of length that fits 64 bits. */
    bool plain_scale = !problem->free_scale && problem->host_scale.den < 1000;
    return (engines & HOST_SEARCH) != 0 || (components == 1 + count_lone(&problem->graph) &&
                                            is_tree(&problem->host) && plain_scale);
  }
  bool as_on_line = problem->host_kind == LOWDIST_LINE || components > 1;
  bool positive = true;
  uint64_t shortest = UINT64_MAX, longest = 0;
  for (size_t i = 0; i < problem->graph.edge_count; i++) {
    positive &= problem->graph.edges[i].length > 0;
    uint64_t length = (uint64_t)problem->graph.edges[i].length;
    shortest = length > 0 ? MIN(shortest, length) : shortest;
    longest = MAX(longest, length);
  }
  /* The learner needs the table of distances, and holds some twenty bits of a length. */
  bool only_learns = (engines | ENGINE_LEARN_UP | ENGINE_LEARN_DOWN) ==
                     (ENGINE_LEARN_UP | ENGINE_LEARN_DOWN | ENGINE_TABLE);
  if (only_learns && (longest > 1000000 || longest / 1000 > shortest)) {
    return false;
  }
  return (engines & (ENGINE_MARCH_UP | ENGINE_MARCH_DOWN)) != 0 ||
         (problem->graph.vertex_count <= 128 &&
          (as_on_line || (is_tree(&problem->graph) && positive)));
}

static unsigned draw_engines(rng *random, const lowdist_problem *problem, bool exact) {
  if (problem->host_kind == LOWDIST_DENDROGRAM || problem->topology.tree.vertex_count > 0) {
    return 0; /* these have one method */
  }
  const engine_set *sets = engine_sets(problem->host_kind);
  unsigned count = 0;
  while (sets[count].name != NULL) {
    count++;
  }
  for (;;) {
    unsigned index = rng_below(random, count);
    const engine_set *set = &sets[index];
    if (set->exact == exact && (!exact || takes(set->engines, problem))) {
      return index;
    }
  }
}

setup setup_draw(rng *random, const lowdist_problem *problem, bool exact, tally *t) {
  static const uint32_t one_in[] = {[SMALL_TABLES] = 3, [SHORT_TURNS] = 2, [THREADS] = 16,
                                    [RESUMED] = 4,      [FEWER_RULES] = 4, [LITTLE_MEMORY] = 16};
  setup how = {draw_engines(random, problem, exact), exact,
               .work = exact ? EXACT_WORK : INEXACT_WORK};
  how.seed = rng_next(random);
  for (strain s = 0; s < STRAIN_COUNT; s++) {
    how.strains[s] = rng_below(random, one_in[s]) == 0;
  }
  how.memory = how.strains[LITTLE_MEMORY] ? 1000 + rng_below(random, 2000U << how.seed % 8) : 0;
  how.strains[THREADS] |= t->only_threads;
  how.strains[SHORT_TURNS] |= how.strains[THREADS];
  unsigned engines = engine_sets(problem->host_kind)[how.index].engines;
  bool is_order = problem->host_kind == LOWDIST_LINE || problem->host_kind == LOWDIST_CYCLE;
  bool with_table = is_order && rng_below(random, 4) != 0;
  unsigned rule_count = is_order ? LINE_RULE_COUNT : 1;
  how.tuning = (solver_tuning){
      .engines_off = ~(with_table ? engines | ENGINE_TABLE : engines),
      .rules_off = how.strains[FEWER_RULES] ? 1U << rng_below(random, rule_count) : 0,
      .small_tables = how.strains[SMALL_TABLES],
      .short_turns = how.strains[SHORT_TURNS],
      .firings = t->firings};
  return how;
}

typedef struct {
  _Atomic uint64_t polls;
  uint64_t most_polls;
} patience;

static bool has_polled_enough(void *context) {
  patience *p = context;
  return atomic_fetch_add(&p->polls, 1) >= p->most_polls;
}

static unsigned changing_cores(void *context) {
  static const unsigned cores[] = {5, 2, 3, 1};
  return cores[atomic_load(&((patience *)context)->polls) / 64 % 4];
}

/* A proof falls short only for a limit, or where the format has no rules. */
static void check_proof_of(const lowdist_problem *problem, const lowdist_settings *settings,
                           const lowdist_result *result, tally *t) {
  lowdist_proof_state state = result->proof.state;
  assert_proof_holds(problem, result);
  assert(state != LOWDIST_PROOF_TOO_LARGE);
  assert(state != LOWDIST_PROOF_NO_MEMORY || settings->memory_limit != 0);
  assert(state != LOWDIST_PROOF_CANCELLED || settings->cancelled != NULL);
  assert(state != LOWDIST_PROOF_UNFINISHED || settings->memory_limit != 0 ||
         (settings->work_limit != 0 && 2 * result->work >= settings->work_limit));
  t->proofs += result->proof.text != NULL;
  t->whole_proofs += state == LOWDIST_PROOF_COMPLETE;
}

static char words[512];
static size_t case_size;

lowdist_result setup_run(const setup *how, const lowdist_problem *problem,
                         const lowdist_result *earlier, tally *t) {
  const solver_tuning *tuning = &how->tuning;
  snprintf(words + case_size, sizeof words - case_size,
           ", %s: engines %#x, rules off %#x, small tables %d, short turns %d, threads %d, "
           "memory %zu, resumed %d, max_distortion %lld/%lld\n",
           engine_sets(problem->host_kind)[how->index].name, ~tuning->engines_off,
           tuning->rules_off, tuning->small_tables, tuning->short_turns, how->strains[THREADS],
           how->memory, earlier != NULL, (long long)problem->max_distortion.num,
           (long long)problem->max_distortion.den);
  patience waited = {.most_polls = how->work / STEPS_PER_POLL};
  lowdist_settings settings = {
      .memory_limit = how->memory, .seed = how->seed, .earlier = earlier, .context = &waited};
  if (how->strains[THREADS]) {
    settings.cancelled = has_polled_enough;
    settings.cores = changing_cores;
  } else {
    settings.work_limit = how->work;
  }
  settings.proof = problem->host_kind != LOWDIST_GRAPH;
  lowdist_result result;
  lowdist_status status = solve_tuned(problem, &settings, *tuning, &result);
  if (status == LOWDIST_NO_MEMORY) {
    settings.memory_limit = 0;
    status = solve_tuned(problem, &settings, *tuning, &result);
  }
  assert(status == LOWDIST_OK);
  check_proof_of(problem, &settings, &result, t);
  bool settled =
      result.stopped_by == LOWDIST_STOP_PROOF || result.stopped_by == LOWDIST_STOP_MAX_DISTORTION;
  t->runs[how->index]++;
  t->settled[how->index] += settled;
  for (strain s = 0; s < STRAIN_COUNT; s++) {
    t->strained[s] += s == RESUMED ? earlier != NULL : how->strains[s];
  }
  return result;
}

static const int fatal_signals[] = {SIGABRT, SIGSEGV, SIGFPE};
#define FATAL_COUNT (sizeof fatal_signals / sizeof *fatal_signals)
static struct sigaction usual_actions[FATAL_COUNT];

/* The signal then comes again, to whoever handled it before. */
static void name_the_case(int signal_number) {
  ssize_t written = write(STDERR_FILENO, words, strlen(words));
  (void)written;
  for (size_t i = 0; i < FATAL_COUNT; i++) {
    if (fatal_signals[i] == signal_number) {
      sigaction(signal_number, &usual_actions[i], NULL);
    }
  }
}

void trial_begin(const char *trial, lowdist_host_kind kind, uint64_t seed) {
  for (size_t i = 0; i < FATAL_COUNT && case_size == 0; i++) {
    sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = name_the_case},
              &usual_actions[i]);
  }
  case_size = (size_t)snprintf(words, sizeof words, "In the case of `soak %s %s 1 %llu`", trial,
                               kind_names[kind], (unsigned long long)seed);
}
