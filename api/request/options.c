#include "api/request/options.h"

#include "api/base/utf8.h"
#include "api/formats/formats.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

#define MAX_FRACTION_TERM INT64_C(1000000000000000000)
#define SHORTEST_TIME 1e-9
#define LONGEST_TIME 1e9
#define FOR_JOBS (FOR_SOLVE | FOR_VERIFY)
#define FOR_READING (FOR_JOBS | FOR_CHECK)
#define FOR_ALL (FOR_READING | FOR_REDUCE)
#define FIELD(member) offsetof(option_values, member)

static bool is_word(span text, const char *word) {
  return text.size == strlen(word) && strncasecmp(text.start, word, text.size) == 0;
}

static bool parse_positive(span text, lowdist_ratio *ratio) {
  decimal number;
  return decimal_parse(span_trim(text), &number) && number.digits > 0 &&
         decimal_to_ratio(number, ratio);
}

bool parse_fraction(span text, lowdist_ratio *fraction) {
  const char *slash = memchr(text.start, '/', text.size);
  lowdist_ratio above, below = {1, 1};
  return parse_positive(slash ? span_between(text.start, slash) : text, &above) &&
         (!slash || parse_positive(span_between(slash + 1, span_end(text)), &below)) &&
         lowdist_ratio_multiply(above, (lowdist_ratio){below.den, below.num}, fraction) &&
         fraction->num <= MAX_FRACTION_TERM && fraction->den <= MAX_FRACTION_TERM;
}

static bool parse_distortion(span text, void *field) {
  lowdist_ratio *distortion = field;
  return parse_fraction(text, distortion) && distortion->num >= distortion->den;
}

static bool parse_scale(span text, void *field) {
  task_goal *goal = field;
  goal->free_scale = is_word(text, "free");
  return goal->free_scale || parse_fraction(text, &goal->host_scale);
}

static bool parse_length(span text, void *field) {
  decimal *length = field;
  return decimal_parse(text, length) && !length->negative;
}

static bool parse_seconds(span text, void *field) {
  decimal number;
  if (!parse_length(text, &number) || number.digits == 0) {
    return false;
  }
  *(double *)field = fmin(fmax(decimal_value(number), SHORTEST_TIME), LONGEST_TIME);
  return true;
}

static bool parse_whole(span text, void *field) {
  decimal number;
  int64_t whole = 0;
  if (!parse_length(text, &number) || !decimal_to_units(number, 0, &whole)) {
    return false;
  }
  *(uint64_t *)field = (uint64_t)whole;
  return true;
}

static bool parse_positive_whole(span text, void *field) {
  return parse_whole(text, field) && *(uint64_t *)field > 0;
}

static bool parse_column(span text, void *field) {
  if (text.size == 0 || utf8_valid_size(text) < text.size || memchr(text.start, '\0', text.size)) {
    return false;
  }
  *(char *)mempcpy(field, text.start, text.size) = '\0';
  return true;
}

static bool parse_ends(span text, void *field) {
  const char *comma = memchr(text.start, ',', text.size);
  bool has_two = comma && comma > text.start && comma + 1 < span_end(text);
  return (has_two || span_is(text, "auto")) && parse_column(text, field);
}

static bool parse_unreachable(span text, void *field) {
  decimal number;
  return (span_is(text, "auto") || span_is(text, "none") || decimal_parse(text, &number)) &&
         parse_column(text, field);
}

static bool parse_switch(span text, void *field) {
  bool on = is_word(text, "true") || is_word(text, "yes") || is_word(text, "1");
  *(unsigned *)field = on;
  return on || is_word(text, "false") || is_word(text, "no") || is_word(text, "0");
}

static bool parse_bool(span text, void *field) {
  unsigned on = 0;
  bool is_switch = parse_switch(text, &on);
  *(bool *)field = on;
  return is_switch;
}

static bool parse_polish(span text, void *field) {
  lowdist_polish *polish = field;
  unsigned on = 0;
  if (parse_switch(text, &on)) {
    *polish = on ? LOWDIST_POLISH : LOWDIST_POLISH_NONE;
    return true;
  }
  *polish = LOWDIST_POLISH_SLACK;
  return is_word(text, "slack");
}

static const char *header_choice(unsigned index) {
  static const char *const words[] = {"auto", "yes", "no", NULL};
  return words[index];
}

static const char *zeros_choice(unsigned index) {
  static const char *const words[] = {"auto", "distance", "no-edge", NULL};
  return words[index];
}

static const char *similarity_choice(unsigned index) {
  static const char *const words[] = {"auto", "no", "complement", "log", NULL};
  return words[index];
}

static const char *negative_choice(unsigned index) {
  static const char *const words[] = {"auto", "error", "zero", "no-edge", NULL};
  return words[index];
}

static const char *topology_choice(unsigned index) { return index == 0 ? "free" : NULL; }

const graph_format *option_format(unsigned choice) {
  return choice > 0 ? format_table[choice - 1] : NULL;
}

static const char *format_choice(unsigned index) {
  if (index == 0) {
    return "auto";
  }
  return option_format(index) ? option_format(index)->name : NULL;
}

#define COLUMN "auto, ignore, or the name of a column or attribute of at most 255 bytes"

const option_info option_table[OPTION_COUNT] = {
    [OPTION_GRAPH] = {"graph", FOR_ALL, .placeholder = "FILE", "the graph or distance matrix",
                      .is_document = true},
    [OPTION_HOST] = {"host", FOR_JOBS, .placeholder = "H",
                     "a graph's file, or a kind of host (line)", .is_document = true,
                     .choice = host_word},
    [OPTION_TOPOLOGY] = {"topology", FOR_SOLVE, .placeholder = "TREE",
                         "for a tree or dendrogram: a file with the shape to keep, or",
                         .is_document = true, .choice = topology_choice},
    [OPTION_EMBEDDING] = {"embedding", FOR_JOBS, .placeholder = "RESULT",
                          "your own layout: a result or its embedding, as JSON or CSV",
                          .is_document = true},
    [OPTION_ORDER] = {"order", FOR_JOBS, .placeholder = "NAMES",
                      "your own order, to pack tightly: one name a line, or a result's CSV",
                      .is_document = true},
    [OPTION_CIRCUMFERENCE] = {"circumference", FOR_JOBS, .placeholder = "C",
                              "of your embedding's cycle, if it does not say", FIELD(circumference),
                              parse_length, "a number that is not negative"},
    [OPTION_MAX_DISTORTION] = {"max_distortion", FOR_SOLVE, .placeholder = "D",
                               "decide whether D can be reached, instead of minimising",
                               FIELD(goal.max_distortion), parse_distortion,
                               "at least 1, such as 3, 2.5 or 5/2, with at most 18 digits"},
    [OPTION_POLISH] = {"polish", FOR_SOLVE, .placeholder = "P",
                       "lower the mean stretch: true, false, or slack to use max-distortion",
                       FIELD(goal.polish), parse_polish, "true, false or slack"},
    [OPTION_PROOF] = {"proof", FOR_SOLVE | FOR_CONTINUE, .placeholder = NULL,
                      "write a proof of the lower bound", FIELD(goal.proof), parse_bool,
                      "true or false"},
    [OPTION_HOST_SCALE] = {"host_scale", FOR_JOBS, .placeholder = "S",
                           "a factor on a host graph's lengths (1), or free for the best",
                           FIELD(goal), parse_scale,
                           "free, or above 0, such as 2, 0.5 or 1/3, with at most 18 digits"},
    [OPTION_TIME_LIMIT] = {"time_limit", FOR_JOBS | FOR_CHECK | FOR_CONTINUE,
                           .placeholder = "SECONDS",
                           "stop after so long (solving: 10, or none with a work limit)",
                           FIELD(goal.time_limit), parse_seconds, "a number of seconds above 0"},
    [OPTION_WORK_LIMIT] = {"work_limit", FOR_SOLVE | FOR_CONTINUE, .placeholder = "STEPS",
                           "stop repeatably, at roughly a million steps a second",
                           FIELD(goal.work_limit), parse_positive_whole,
                           "a whole number from 1 to 2^63 - 1"},
    [OPTION_SEED] = {"seed", FOR_SOLVE | FOR_CONTINUE, .placeholder = "N",
                     "for the randomised parts (0)", FIELD(goal.seed), parse_whole,
                     "a whole number from 0 to 2^63 - 1"},
    [OPTION_FORMAT] = {"format", FOR_ALL, .placeholder = "F", "the graph's format", FIELD(format),
                       .choice = format_choice},
    [OPTION_WEIGHTS] = {"weights", FOR_READING, .placeholder = "W",
                        "auto, ignore, or the column that holds lengths", FIELD(weights),
                        parse_column, COLUMN},
    [OPTION_INVERT] = {"invert", FOR_READING, .placeholder = NULL,
                       "the values are strengths: a length is 1 / value", FIELD(invert),
                       parse_switch, "true or false"},
    [OPTION_SIMILARITY] = {"similarity", FOR_READING, .placeholder = "S",
                           "how similarities become lengths", FIELD(similarity),
                           .choice = similarity_choice},
    [OPTION_NEGATIVE] = {"negative", FOR_READING, .placeholder = "N", "what a negative distance is",
                         FIELD(negative), .choice = negative_choice},
    [OPTION_UNREACHABLE] = {"unreachable", FOR_ALL, .placeholder = "U",
                            "auto, none, or the number that stands for no edge", FIELD(unreachable),
                            parse_unreachable, "auto, none or a number"},
    [OPTION_ENDS] = {"ends", FOR_ALL, .placeholder = "A,B",
                     "the two columns that hold an edge's ends", FIELD(ends), parse_ends,
                     "auto, or two columns by name or from 1, such as IID1,IID2 or 2,4"},
    [OPTION_HEADER] = {"header", FOR_ALL, .placeholder = "H",
                       "whether a table's first row names its columns", FIELD(header),
                       .choice = header_choice},
    [OPTION_ZEROS] = {"zeros", FOR_ALL, .placeholder = "Z", "what a 0 off a matrix's diagonal is",
                      FIELD(zeros), .choice = zeros_choice},
    [OPTION_HOST_FORMAT] = {"host_format", FOR_JOBS, .placeholder = "F",
                            "the host's or the topology's format", FIELD(host_format),
                            .choice = format_choice},
    [OPTION_HOST_WEIGHTS] = {"host_weights", FOR_JOBS, .placeholder = "W",
                             "auto, ignore, or the host's column that holds lengths",
                             FIELD(host_weights), parse_column, COLUMN},
    [OPTION_NAME] = {"name", FOR_SOLVE | FOR_CONTINUE, .is_label = true, .placeholder = "TEXT"},
    [OPTION_METADATA] = {"metadata", FOR_SOLVE | FOR_CONTINUE, .is_label = true,
                         .placeholder = "JSON"},
    [OPTION_CALLBACK_URL] = {"callback_url", FOR_SOLVE | FOR_CONTINUE, .is_label = true,
                             .placeholder = "URL"},
};

bool option_find(span name, option_use use, option_id *found, problem *error) {
  /* A job's request with an embedding added is a request to verify. */
  unsigned accepted = use == FOR_VERIFY ? FOR_JOBS : use;
  const char *known[OPTION_COUNT + 2] = {0};
  size_t count = 0;
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    if (option_table[id].uses & accepted) {
      if (span_is(name, option_table[id].name)) {
        *found = id;
        return true;
      }
      known[count++] = option_table[id].name;
    } else if (use == FOR_CONTINUE && span_is(name, option_table[id].name)) {
      return problem_set(error, PROBLEM_UNKNOWN_OPTION,
                         "A job that continues another keeps its input and its question, so it "
                         "takes no %s. To change that, submit a new job.",
                         QUOTE(name));
    }
  }
  if (use == FOR_SOLVE || use == FOR_CONTINUE) {
    if (span_is(name, "wait")) {
      return problem_set(error, PROBLEM_UNKNOWN_OPTION,
                         "'wait' is no option of the job. Put it in the address: ?wait=30.");
    }
    known[count] = "wait";
  }
  const char *meant = nearest_word(name, known);
  if (meant) {
    return problem_set(error, PROBLEM_UNKNOWN_OPTION, "There is no option %s. Did you mean '%s'?",
                       QUOTE(name), meant);
  }
  return problem_set(error, PROBLEM_UNKNOWN_OPTION, "There is no option %s. Use %s.", QUOTE(name),
                     word_list_of("", known).text);
}

word_list option_choices(const option_info *option) {
  word_list list = {""};
  for (unsigned i = 0; option->choice(i); i++) {
    word_list_add(&list, "", option->choice(i), !option->choice(i + 1));
  }
  return list;
}

static bool set_choice(const option_info *option, span text, unsigned *field, problem *error) {
  for (unsigned i = 0; option->choice(i); i++) {
    if (is_word(text, option->choice(i))) {
      *field = i;
      return true;
    }
  }
  /* JSON's true and false are the natural way to say yes and no. */
  if (option->choice == header_choice && parse_switch(text, field)) {
    *field = *field ? HEADER_YES : HEADER_NO;
    return true;
  }
  return problem_set(error, PROBLEM_INVALID_OPTION, "%s must be %s, not %s.", option->name,
                     option_choices(option).text, QUOTE(text));
}

bool option_set(option_id id, span text, option_values *values, problem *error) {
  const option_info *option = &option_table[id];
  void *field = (char *)values + option->offset;
  text = span_trim(text);
  if (option->choice) {
    return set_choice(option, text, field, error);
  }
  /* The job repeats its options, so none may be long. */
  return (text.size < OPTION_SIZE && option->parse(text, field)) ||
         problem_set(error, PROBLEM_INVALID_OPTION, "%s must be %s, not %s.", option->name,
                     option->expected, QUOTE(text));
}
