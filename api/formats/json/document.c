#include "api/formats/json/document.h"

/* `entry` is [offset, size] or [{members}, offset, size], as json_outline describes. */
static json_value value_at(const char *document, const json_t *entry) {
  size_t count = json_array_size(entry);
  if (count == 0) {
    return (json_value){0};
  }
  size_t offset = (size_t)json_integer_value(json_array_get(entry, count - 2));
  size_t size = (size_t)json_integer_value(json_array_get(entry, count - 1));
  return (json_value){
      {document + offset, size}, document, count == 3 ? json_array_get(entry, 0) : NULL};
}

bool json_document_adopt(json_document *document, span text, const json_outline *outline,
                         problem *error) {
  *document = (json_document){.text = text};
  if (outline->members > outline->most_members) {
    return problem_set(error, PROBLEM_INPUT_TOO_LARGE,
                       "The JSON has more than the limit of %zu members outside arrays.",
                       outline->most_members);
  }
  json_error_t fault;
  document->outline =
      json_loadb(outline->text.data, outline->text.size, JSON_REJECT_DUPLICATES, &fault);
  if (document->outline) {
    document->root = value_at(text.start, document->outline);
    return true;
  }
  return json_error_code(&fault) == json_error_out_of_memory
             ? problem_no_memory(error)
             : problem_set(error, PROBLEM_INVALID_JSON, "The JSON cannot be used: %s.", fault.text);
}

bool json_document_open(json_document *document, span text, const read_limits *limits,
                        problem *error) {
  *document = (json_document){0};
  json_outline outline;
  bool ok = json_check(text, text, limits, &outline, error) &&
            json_document_adopt(document, text, &outline, error);
  json_outline_free(&outline);
  return ok;
}

void json_document_close(json_document *document) {
  json_decref(document->outline);
  *document = (json_document){0};
}

json_value json_member(json_value object, const char *name) {
  return value_at(object.document, json_object_get(object.members, name));
}

json_members json_members_of(json_value object) {
  return (json_members){.object = object, .next = json_object_iter(object.members)};
}

bool json_members_next(json_members *members) {
  void *at = members->next;
  if (!at) {
    return false;
  }
  members->name = (span){json_object_iter_key(at), json_object_iter_key_len(at)};
  members->value = value_at(members->object.document, json_object_iter_value(at));
  members->next = json_object_iter_next(members->object.members, at);
  return true;
}
