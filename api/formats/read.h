/* Reads a graph in any supported format. docs/formats.md states the rules.
 *
 * A request's body goes through text_decode and then read_json_request. If it is no request, it is
 * a file for read_graph_text. A file from elsewhere goes to read_graph. */
#ifndef API_FORMATS_READ_H
#define API_FORMATS_READ_H

#include "api/base/named_graph.h"
#include "api/formats/builder/read_options.h"
#include "api/formats/json/document.h"
#include "api/formats/text/text.h"

/* Each of these fills `graph` and appends to `warnings`, or returns false with `error` set and the
 * graph zeroed. The graph does not point into the input. Time is about linear in the input. */
bool read_graph(span bytes, const read_options *options, named_graph *graph, warning_list *warnings,
                problem *error);
bool read_graph_text(const decoded_text *text, const read_options *options, named_graph *graph,
                     warning_list *warnings, problem *error);
/* `member` is a request's `graph` or `host`: an object with edges, a matrix or text, or any JSON
 * graph that a file could hold. */
bool read_graph_member(const json_document *request, json_value member, const read_options *options,
                       named_graph *graph, warning_list *warnings, problem *error);

/* Opens `request` if the text is a JSON object with `graph` and none of `nodes`, `links` and
 * `elements`. Otherwise it stays closed. False if the text is a broken JSON object. Close the
 * request whatever this returns. */
bool read_json_request(decoded_text *text, const read_limits *limits, json_document *request,
                       problem *error);

#endif
