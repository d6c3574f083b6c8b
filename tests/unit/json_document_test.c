/* Where a document says that its members stand, against jansson's reading of the whole text. */
#include "api/formats/json/document.h"
#include "core/base/random.h"
#include "tests/unit/support/suite.h"

#define DOCUMENTS 2000
#define MOST_DEPTH 5
#define MOST_ITEMS 4

static void add_space(buffer *out, rng *random) {
  static const char *const spaces[] = {"", "", " ", "\n\t"};
  buffer_add_string(out, spaces[rng_below(random, 4)]);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_DEPTH deep */
static void add_value(buffer *out, rng *random, unsigned depth) {
  static const char *const scalars[] = {"0", "-1.5e3", "true", "null", "\"\"", "\"{[\\\"]},\""};
  static const char *const keys[MOST_ITEMS] = {"\"\"", "\"graph\"", "\"\\u00e9{\"", "\"a\\\":\""};
  uint32_t type = depth < MOST_DEPTH ? rng_below(random, 4) : 0;
  add_space(out, random);
  if (type == 0) {
    buffer_add_string(out, scalars[rng_below(random, COUNT(scalars))]);
  } else {
    bool is_object = type > 1;
    buffer_add_char(out, is_object ? '{' : '[');
    for (uint32_t i = 0, count = rng_below(random, MOST_ITEMS + 1); i < count; i++) {
      buffer_add_string(out, i > 0 ? "," : "");
      add_space(out, random);
      buffer_printf(out, "%s%s", is_object ? keys[i] : "", is_object ? " :" : "");
      add_value(out, random, depth + 1);
    }
    add_space(out, random);
    buffer_add_char(out, is_object ? '}' : ']');
  }
  add_space(out, random);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_DEPTH deep */
static void assert_same(json_value found, const json_t *expected) {
  json_t *parsed = json_loadb(found.text.start, found.text.size, JSON_DECODE_ANY, NULL);
  ck_assert(json_equal(parsed, expected) && span_trim(found.text).size == found.text.size);
  json_decref(parsed);
  ck_assert_int_eq(found.members != NULL, json_is_object(expected));
  size_t count = 0;
  const char *last = found.text.start;
  for (json_members members = json_members_of(found); json_members_next(&members); count++) {
    ck_assert(members.value.text.start > last);
    last = members.value.text.start;
    ck_assert_ptr_eq(json_member(found, members.name.start).text.start, last);
    assert_same(members.value, json_object_get(expected, members.name.start));
  }
  ck_assert_uint_eq(count, json_object_size(expected));
  ck_assert_ptr_null(json_member(found, "absent").text.start);
}

START_TEST(every_member_is_found_in_order_as_written) {
  rng random = rng_seeded(1, 0);
  for (int i = 0; i < DOCUMENTS; i++) {
    buffer text = {0};
    add_value(&text, &random, 0);
    json_t *expected = json_loads(text.data, JSON_DECODE_ANY, NULL);
    json_document document;
    problem error = {0};
    ck_assert_msg(json_document_open(&document, buffer_span(&text), &DEFAULT_READ_LIMITS, &error),
                  "%s in %s", error.detail, text.data);
    assert_same(document.root, expected);
    json_document_close(&document);
    json_decref(expected);
    buffer_free(&text);
  }
}
END_TEST

static const struct {
  const char *text;
  problem_code code;
} limited[] = {
    {"{\"a\": 1, \"b\": {\"c\": 1e400}}", PROBLEM_NONE},
    {"{\"a\": [{\"b\": 1, \"b\": 2, \"c\": 3, \"d\": 4}]}", PROBLEM_NONE},
    {"{\"a\": {\"b\": 1, \"\\u0062\": 2}}", PROBLEM_INVALID_JSON},
    {"{\"a\": 1, \"b\": {\"c\": 1, \"d\": 1}}", PROBLEM_INPUT_TOO_LARGE},
    {"[[[[]]]]", PROBLEM_NONE},
    {"[[[[1]]]]", PROBLEM_INPUT_TOO_LARGE},
};

START_TEST(repeated_keys_and_too_many_members_or_levels_are_refused) {
  read_limits three_each = {.nesting = 3, .memory = 3 << 10};
  json_document document;
  problem error = {0};
  bool ok = json_document_open(&document, span_of(limited[_i].text), &three_each, &error);
  ck_assert(ok == (limited[_i].code == PROBLEM_NONE) && error.code == limited[_i].code);
  json_document_close(&document);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("json_document");
  TCase *tests = suite_add_case(suite, "json_document");
  tcase_add_test(tests, every_member_is_found_in_order_as_written);
  tcase_add_loop_test(tests, repeated_keys_and_too_many_members_or_levels_are_refused, 0,
                      COUNT(limited));
  return suite;
}
