#include "api/formats/read.h"

#include "api/formats/binary/binary.h"
#include "api/formats/detect.h"
#include "api/formats/json/check.h"
#include "api/formats/json/graph.h"
#include "api/formats/table/findings.h"

#define BYTES_PER_NUMBER 8

/* Text copied from a README or a chat may still have its fence of backticks. */
static span without_fence(span text) {
  span rest = span_trim(text);
  if (!starts_with(take_line(&rest), "```") || rest.size < 4 ||
      memcmp(span_end(rest) - 4, "\n```", 4) != 0) {
    return text;
  }
  return (span){rest.start + 1, rest.size - 4};
}

/* `curl -d` strips a file's line ends, and sends a name without @ as it is. */
static void add_curl_advice(reader *in) {
  problem *error = in->error;
  problem_code code = error->code;
  span text = span_trim(in->text);
  bool is_one_cell = !memchr(text.start, ',', text.size) && !memchr(text.start, ';', text.size) &&
                     count_words(text) == 1;
  if (is_one_cell && contains(text, '.') && code == PROBLEM_SYNTAX_ERROR) {
    problem_set(error, code,
                "%s looks like the name of a file. To send the file itself with curl, "
                "put @ before it: --data-binary @FILE.",
                QUOTE(text));
  } else if (!is_one_cell && code != PROBLEM_NEGATIVE_LENGTH && code != PROBLEM_UNKNOWN_WEIGHTS &&
             problem_status(code) == problem_status(PROBLEM_SYNTAX_ERROR)) {
    problem_set(
        error, code == PROBLEM_INVALID_LENGTH ? code : PROBLEM_LINE_ENDS_MISSING,
        "The input is one line without a line end. If it is a file sent with curl -d, which "
        "strips line ends, use --data-binary instead. %s",
        error->detail);
  } else {
    return;
  }
  error->line = 1;
}

static bool misses_line_ends(const reader *in, line_end_role role) {
  if (contains(in->text, '\n')) {
    return false;
  }
  if (role == LINE_ENDS_END_COMMENTS) {
    return in->error->code == PROBLEM_TRUNCATED_INPUT &&
           (contains(in->text, '#') || contains(in->text, '/'));
  }
  return role == LINE_ENDS_NEEDED;
}

static bool read_any(reader *in) {
  const graph_format *format = in->options->format ? in->options->format : format_detect(in);
  if (!format) {
    return false;
  }
  in->graph.format = format->name;
  if (format->read(in)) {
    return true;
  }
  if (in->error->code != PROBLEM_NONE && misses_line_ends(in, format->line_ends)) {
    add_curl_advice(in);
  }
  return false;
}

static void open_reader(reader *in, span text, const read_options *options, warning_list *warnings,
                        problem *error) {
  *in = (reader){.text = text,
                 .body = without_fence(text),
                 .options = options,
                 .option_prefix = options->is_host ? "host_" : "",
                 .error = error,
                 .warnings = warnings,
                 .unreachable = unreachable_rule_of(options->unreachable),
                 .first_warning = warnings->count};
  error->code = PROBLEM_NONE;
  /* Names that are numbers are looked up in a table. Its size follows that of the text, so that a
   * small file stays cheap; larger numbers are hashed like other names. */
  size_t numbers = text.size / BYTES_PER_NUMBER;
  name_index_expect_numbers(
      &in->index, (numbers < options->limits.vertices ? numbers : options->limits.vertices) + 1);
}

/* Starts the detail with where the fault is, and returns false. */
static bool prefix_location(const read_options *options, problem *error) {
  size_t line = error->line;
  if (options->is_host && line > 0) {
    problem_set(error, error->code, "In the %s, line %zu: %s", host_role(options), line,
                error->detail);
  } else if (options->is_host) {
    problem_set(error, error->code, "In the %s: %s", host_role(options), error->detail);
  } else if (line > 0) {
    problem_set(error, error->code, "Line %zu: %s", line, error->detail);
  }
  error->line = line;
  return false;
}

static bool close_reader(reader *in, bool ok, named_graph *graph) {
  ok = ok && reader_finish(in);
  *graph = ok ? in->graph : (named_graph){0};
  if (ok) {
    in->graph = (named_graph){0};
    in->error->code = PROBLEM_NONE;
  }
  table_forget(in);
  reader_free(in);
  return ok || prefix_location(in->options, in->error);
}

/* Reads the text, or if `member` has a start, only that value of it, which is checked JSON. */
static bool read_source(reader *in, const decoded_text *text, span member, binary_file *file) {
  if (text->kind != CONTENT_TEXT) {
    return read_binary(file, in, text, read_any);
  }
  if (member.start) {
    in->graph.format = json_format.name;
    return read_json_value(in, member);
  }
  in->is_checked_json = text->is_checked_json;
  if (text->windows_1252) {
    reader_warn(in, WARNING_ENCODING_GUESSED,
                "The text is not valid UTF-8, so its other bytes were read as Windows-1252. If "
                "names look wrong, save the file as UTF-8.");
  }
  return read_any(in);
}

static bool check_options(const read_options *options, problem *error) {
  bool ignores = options->weights && strcmp(options->weights, "ignore") == 0;
  return options->similarity < SIMILARITY_COMPLEMENT || !(options->invert || ignores) ||
         problem_set(error, PROBLEM_INVALID_OPTION,
                     "similarity and %s each say what becomes of the values. Leave one out.",
                     options->invert ? "invert=true" : "weights=ignore");
}

/* A large matrix may ask for a second pass, by leaving its census: builder/matrix.h. */
static bool read_in_passes(const decoded_text *text, span member, const read_options *options,
                           named_graph *graph, warning_list *warnings, problem *error) {
  if (!check_options(options, error)) {
    *graph = (named_graph){0};
    return false;
  }
  size_t warning_count = warnings->count;
  for (matrix_census census = {0};; warnings->count = warning_count) {
    reader in;
    binary_file file = {0};
    open_reader(&in, text->content, options, warnings, error);
    in.census = census;
    bool ok = read_source(&in, text, member, &file),
         is_last = in.census.is_taken == census.is_taken;
    census = in.census;
    ok = close_reader(&in, ok, graph);
    binary_free(&file);
    if (is_last) {
      return ok;
    }
  }
}

bool read_graph_text(const decoded_text *text, const read_options *options, named_graph *graph,
                     warning_list *warnings, problem *error) {
  return read_in_passes(text, (span){0}, options, graph, warnings, error);
}

bool read_graph(span bytes, const read_options *options, named_graph *graph, warning_list *warnings,
                problem *error) {
  decoded_text text;
  *graph = (named_graph){0};
  bool ok = text_decode(bytes, &options->limits, &text, error)
                ? read_graph_text(&text, options, graph, warnings, error)
                : prefix_location(options, error);
  text_free(&text);
  return ok;
}

/* {"text": "the bytes of a file"}. */
static bool read_enclosed_file(span string, const read_options *options, named_graph *graph,
                               warning_list *warnings, problem *error) {
  buffer unescaped = {0};
  span bytes;
  *graph = (named_graph){0};
  bool ok = (json_scalar_text(string, &unescaped, &bytes) || problem_no_memory(error)) &&
            read_graph(bytes, options, graph, warnings, error);
  buffer_free(&unescaped);
  return ok;
}

bool read_graph_member(const json_document *request, json_value member, const read_options *options,
                       named_graph *graph, warning_list *warnings, problem *error) {
  span file = member.members ? json_member(member, "text").text : member.text;
  if (first_of(file) == '"' && json_object_size(member.members) <= 1) {
    return read_enclosed_file(file, options, graph, warnings, error);
  }
  if (member.members && file.start) {
    *graph = (named_graph){0};
    problem_set(error, PROBLEM_INVALID_REQUEST,
                "'text' must be a string, and the only member of its object. Options such as "
                "%sformat stand beside 'graph'.",
                options->is_host ? "host_" : "");
    return prefix_location(options, error);
  }
  return read_in_passes(&(decoded_text){.content = request->text}, member.text, options, graph,
                        warnings, error);
}

/* Other tools' graph files may have a member `graph` too, but only beside their lists. */
static bool is_request(const name_list *keys) {
  bool has_graph = false;
  for (uint32_t i = 0; i < keys->count; i++) {
    span key = names_get(keys, i);
    if (span_is(key, "nodes") || span_is(key, "links") || span_is(key, "elements")) {
      return false;
    }
    has_graph |= span_is(key, "graph");
  }
  return has_graph;
}

bool read_json_request(decoded_text *text, const read_limits *limits, json_document *request,
                       problem *error) {
  *request = (json_document){0};
  /* A graph6 line of 60 vertices starts with '{' too. */
  span object = span_trim(text->content);
  if (first_of(object) != '{' || !json_format.has_signature(object) ||
      graph6_format.has_signature(object)) {
    return true;
  }
  json_outline outline;
  bool ok = json_check(text->content, object, limits, &outline, error) ||
            prefix_location(&(read_options){0}, error);
  text->is_checked_json = ok && !outline.has_metadata; /* in a file, that may hold vertices */
  if (ok && is_request(&outline.top_keys)) {
    ok = json_document_adopt(request, text->content, &outline, error);
  }
  json_outline_free(&outline);
  return ok;
}
