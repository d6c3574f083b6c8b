/* What goes wrong (RFC 9457) and what is worth a warning. The codes are a promise to clients: add
 * to the tables and to openapi.yaml, but rename nothing. */
#ifndef API_BASE_PROBLEM_H
#define API_BASE_PROBLEM_H

#include "api/base/span.h"

/* constant, code, HTTP status, title */
#define PROBLEM_CODES(X)                                                                           \
  X(EMPTY_INPUT, "empty_input", 400, "The input is empty")                                         \
  X(INVALID_ENCODING, "invalid_encoding", 400, "The input is not readable text")                   \
  X(UNSUPPORTED_FORMAT, "unsupported_format", 415, "The format is not supported")                  \
  X(INVALID_JSON, "invalid_json", 400, "The JSON is not valid")                                    \
  X(SYNTAX_ERROR, "syntax_error", 400, "The input breaks the rules of its format")                 \
  X(TRUNCATED_INPUT, "truncated_input", 400, "The input is cut off")                               \
  X(LINE_ENDS_MISSING, "line_ends_missing", 400, "The input has lost its line ends")               \
  X(AMBIGUOUS_INPUT, "ambiguous_input", 400, "The input can be read in several ways")              \
  X(INVALID_LENGTH, "invalid_length", 400, "A length is not valid")                                \
  X(NEGATIVE_LENGTH, "negative_length", 400, "A length is negative")                               \
  X(SIMILARITY_VALUES, "similarity_values", 400, "The values are similarities, not distances")     \
  X(UNKNOWN_ENDS, "unknown_ends", 400, "The table has no such columns")                            \
  X(UNKNOWN_WEIGHTS, "unknown_weights", 400, "No column or attribute has that name")               \
  X(UNKNOWN_VERTEX, "unknown_vertex", 400, "There is no such vertex")                              \
  X(DUPLICATE_VERTEX, "duplicate_vertex", 400, "Two vertices have one name")                       \
  X(INPUT_TOO_LARGE, "input_too_large", 413, "The input is beyond a limit")                        \
  X(INVALID_REQUEST, "invalid_request", 400, "The request is not valid")                           \
  X(UNKNOWN_OPTION, "unknown_option", 400, "There is no such option")                              \
  X(INVALID_OPTION, "invalid_option", 400, "An option's value is not valid")                       \
  X(HOST_DISCONNECTED, "host_disconnected", 400, "The host is not connected")                      \
  X(INVALID_EMBEDDING, "invalid_embedding", 400, "The embedding or the order is not valid")        \
  X(INVALID_TOPOLOGY, "invalid_topology", 400, "The topology is not a tree of the vertices")       \
  X(CALLBACK_NOT_ALLOWED, "callback_not_allowed", 400, "The server may not call that address")     \
  X(OUT_OF_MEMORY, "out_of_memory", 503, "Out of memory")                                          \
  X(UNAUTHORIZED, "unauthorized", 401, "An API key is needed")                                     \
  X(FORBIDDEN_ORIGIN, "forbidden_origin", 403, "Pages of that site may not call this server")      \
  X(NOT_FOUND, "not_found", 404, "There is no such route")                                         \
  X(JOB_NOT_FOUND, "job_not_found", 404, "There is no such job")                                   \
  X(METHOD_NOT_ALLOWED, "method_not_allowed", 405, "The route does not take this method")          \
  X(NOT_ACCEPTABLE, "not_acceptable", 406, "No acceptable form of the result exists")              \
  X(REQUEST_TIMEOUT, "request_timeout", 408, "The request came too slowly")                        \
  X(NO_RESULT, "no_result", 409, "The job has no result")                                          \
  X(NO_PROOF, "no_proof", 409, "The job has no proof")                                             \
  X(JOB_NOT_ENDED, "job_not_ended", 409, "The job has not ended")                                  \
  X(BODY_TOO_LARGE, "body_too_large", 413, "The request's body is too large")                      \
  X(TARGET_TOO_LONG, "target_too_long", 414, "The request's path and query are too long")          \
  X(HEAD_TOO_LARGE, "head_too_large", 431, "The request's headers are too large")                  \
  X(NOT_IMPLEMENTED, "not_implemented", 501, "The transfer coding is not supported")               \
  X(IDEMPOTENCY_CONFLICT, "idempotency_conflict", 422, "The key was used for another request")     \
  X(QUEUE_FULL, "queue_full", 429, "Too many jobs are waiting")                                    \
  X(JOB_CRASHED, "job_crashed", 500, "The job crashed its worker")                                 \
  X(TOO_MANY_ATTEMPTS, "too_many_attempts", 500, "The job lost its worker too often")              \
  X(SERVER_BUSY, "server_busy", 503, "The server is at a limit")                                   \
  X(STORE_UNAVAILABLE, "store_unavailable", 503, "The job store cannot be used")                   \
  X(STORE_FULL, "store_full", 503, "The job store's disk is full")                                 \
  X(SHUTTING_DOWN, "shutting_down", 503, "The server is shutting down")                            \
  X(INTERNAL_ERROR, "internal_error", 500, "Internal error")

/* constant, code */
#define WARNING_CODES(X)                                                                           \
  X(ENCODING_GUESSED, "encoding_guessed")                                                          \
  X(FORMAT_GUESSED, "format_guessed")                                                              \
  X(HEADER_GUESSED, "header_guessed")                                                              \
  X(LINES_SKIPPED, "lines_skipped")                                                                \
  X(DECIMAL_COMMA, "decimal_comma")                                                                \
  X(COLUMNS_IGNORED, "columns_ignored")                                                            \
  X(WEIGHTS_AS_LENGTHS, "weights_as_lengths")                                                      \
  X(WEIGHTS_IGNORED, "weights_ignored")                                                            \
  X(MISSING_LENGTHS, "missing_lengths")                                                            \
  X(ROUNDED, "rounded")                                                                            \
  X(DIRECTION_DROPPED, "direction_dropped")                                                        \
  X(LOOPS_DROPPED, "loops_dropped")                                                                \
  X(REPEATED_EDGES, "repeated_edges")                                                              \
  X(VERTICES_ADDED, "vertices_added")                                                              \
  X(VERTICES_RENAMED, "vertices_renamed")                                                          \
  X(LINKS_BY_POSITION, "links_by_position")                                                        \
  X(ZEROS_GUESSED, "zeros_guessed")                                                                \
  X(ASYMMETRIC_MATRIX, "asymmetric_matrix")                                                        \
  X(TRIANGLE_INEQUALITY, "triangle_inequality")                                                    \
  X(SIMILARITY_MATRIX, "similarity_matrix")                                                        \
  X(SIMILARITIES_CONVERTED, "similarities_converted")                                              \
  X(NEGATIVE_LENGTHS, "negative_lengths")                                                          \
  X(MISSING_DISTANCES, "missing_distances")                                                        \
  X(UNREACHABLE_GUESSED, "unreachable_guessed")                                                    \
  X(ENDS_GUESSED, "ends_guessed")                                                                  \
  X(SIMILAR_NAMES, "similar_names")                                                                \
  X(DATE_CELLS, "date_cells")                                                                      \
  X(TIME_LIMIT_LOWERED, "time_limit_lowered")                                                      \
  X(COUNT_MISMATCH, "count_mismatch")                                                              \
  X(SEVERAL_GRAPHS, "several_graphs")                                                              \
  X(SEVERAL_COMPONENTS, "several_components")                                                      \
  X(UNUSED_LEAVES, "unused_leaves")                                                                \
  X(NAMES_MATCH, "names_match")                                                                    \
  X(NO_PROOF, "no_proof")                                                                          \
  X(PARTIAL_PROOF, "partial_proof")

#define AS_PROBLEM(constant, ...) PROBLEM_##constant,
#define AS_WARNING(constant, ...) WARNING_##constant,
typedef enum { PROBLEM_NONE, PROBLEM_CODES(AS_PROBLEM) PROBLEM_CODE_COUNT } problem_code;
typedef enum { WARNING_CODES(AS_WARNING) WARNING_CODE_COUNT } warning_code;

#define DETAIL_SIZE 512

typedef struct {
  problem_code code;
  size_t line;              /* of the input, from 1; 0 if no line is at fault */
  char detail[DETAIL_SIZE]; /* valid UTF-8: the cause, and what to do */
} problem;

/* Fills in a problem and returns false, for `return problem_set(...)`. The arguments may point into
 * the problem's old detail. Pass users' text through QUOTE. */
bool problem_set(problem *error, problem_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool problem_no_memory(problem *error);

const char *problem_name(problem_code code);
const char *problem_title(problem_code code);
unsigned problem_status(problem_code code);

typedef struct {
  warning_code code;
  char detail[DETAIL_SIZE]; /* valid UTF-8 */
} warning;

/* Room for every code, from the graph and from the host. Start it from zero; it owns no memory. */
#define MAX_WARNINGS (2 * (size_t)WARNING_CODE_COUNT)

typedef struct {
  size_t count;
  warning items[MAX_WARNINGS];
} warning_list;

void warning_add(warning_list *warnings, warning_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
const char *warning_name(warning_code code);

typedef struct {
  char text[80];
} quotation;

/* Any bytes as one short line of valid UTF-8 in single quotes, with control characters and stray
 * bytes escaped. */
quotation quote(span text);

/* For a "%s": the string lives to the end of the full expression. */
#define QUOTE(bytes) (quote(bytes).text)
#define QUOTE_STRING(string) QUOTE(span_of(string))

#endif
