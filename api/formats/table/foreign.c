/* Text formats that are not read, but would pass for a strange edge list. */
#include "api/formats/table/table_formats.h"

#define SHORTEST_SEQUENCE 10

static bool is_sequence(span text) {
  size_t residues = 0;
  for (size_t i = 0; i < text.size; i++) {
    char c = text.start[i];
    if (!(c >= 'A' && c <= 'Z') && !is_among(c, "acgtun-?*. ")) {
      return false;
    }
    residues += c != ' ';
  }
  return residues >= SHORTEST_SEQUENCE;
}

/* What the text is and what to do about it, or NULL. */
static const char *describe(span text) {
  span first = take_line(&text), second = take_line(&text), words = first, row = second;
  span word = take_word(&words), name = take_word(&row);
  if (is_keyword(word, "#NEXUS")) {
    return "a NEXUS file. Export its tree as Newick, or its distances as PHYLIP or CSV";
  }
  if ((first_of(first) == '>' && is_sequence(second) && count_words(second) == 1) ||
      (is_count(word) && is_count(span_trim(words)) && !is_number(name) && is_sequence(row))) {
    return "a set of sequences. Compute their distance matrix first, and send that";
  }
  if (is_keyword(word, "DL") &&
      (starts_with(span_trim(words), "n=") || starts_with(span_trim(words), "n =") ||
       (words.size == 0 && starts_with(second, "n")))) {
    return "a UCINET DL file. Export the network as Pajek, GraphML or CSV";
  }
  if (starts_with(first, "Id,Label") && !memmem(first.start, first.size, "ource", 5)) {
    return "a table of nodes, as Gephi exports it. Send the table of edges instead";
  }
  if (starts_with(first, "nodedef>")) {
    return "a GUESS GDF file. Export the graph as GraphML, GML or CSV";
  }
  if (starts_with(first, "version https://git-lfs")) {
    return "a Git LFS pointer, not the file itself. Fetch that with git lfs pull";
  }
  return NULL;
}

bool refuse_foreign_format(reader *in) {
  const char *description = describe(in->body);
  return !description || reader_fail(in, NULL, PROBLEM_UNSUPPORTED_FORMAT,
                                     "The input is %s. If it is an edge list, use "
                                     "%sformat=edge-list.",
                                     description, in->option_prefix);
}
