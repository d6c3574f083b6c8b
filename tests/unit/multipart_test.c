/* Seeded forms, whole and damaged, in blocks of their exact size so that ASan sees any overreach.
 */
#include "core/base/random.h"
#include "server/http/multipart.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>

#define CONTENT_TYPE "multipart/form-data; charset=x; boundary=\"B\""

enum { ROUNDS = 3000, MOST_PARTS = 4 };

/* Near misses of a delimiter, and the bytes that mean something in a part's head. */
static void add_noise(rng *random, buffer *out) {
  static const char *const pieces[] = {"\r\n", "\r\n--Bx", "x--B", "\r\n-B", "\"", "\\", ";", "\n"};
  for (uint32_t count = rng_below(random, 6); count > 0; count--) {
    buffer_add_string(out, pieces[rng_below(random, sizeof pieces / sizeof pieces[0])]);
    buffer_add(out, "", rng_below(random, 2));
  }
}

static size_t make_form(rng *random, buffer values[MOST_PARTS], buffer *form) {
  size_t count = rng_below(random, MOST_PARTS + 1);
  for (size_t i = 0; i < count; i++) {
    add_noise(random, &values[i]);
    buffer_printf(form, "--B\r\nContent-Disposition: form-data; name=\"%zu\"\r\n\r\n", i);
    buffer_add(form, values[i].data, values[i].size);
    buffer_add_string(form, "\r\n");
  }
  buffer_add_string(form, "--B--");
  return count;
}

static char *exact_copy(const buffer *form) {
  return memcpy(malloc(form->size), form->data, form->size);
}

static void free_form(buffer values[MOST_PARTS], buffer *form, char *copy) {
  for (size_t i = 0; i < MOST_PARTS; i++) {
    buffer_free(&values[i]);
  }
  buffer_free(form);
  free(copy);
}

START_TEST(parts_come_back_byte_for_byte) {
  rng random = rng_seeded(1, 0);
  for (int round = 0; round < ROUNDS; round++) {
    buffer values[MOST_PARTS] = {0}, form = {0};
    size_t sent = make_form(&random, values, &form), count;
    char *body = exact_copy(&form);
    request_field parts[MULTIPART_MOST_PARTS];
    problem error;
    ck_assert(multipart_split(CONTENT_TYPE, (span){body, form.size}, parts, &count, &error));
    ck_assert_uint_eq(count, sent);
    for (size_t i = 0; i < count; i++) {
      ck_assert(span_is(parts[i].name, (char[]){(char)('0' + i), '\0'}));
      ck_assert(span_equals(parts[i].value, buffer_span(&values[i])));
    }
    free_form(values, &form, body);
  }
}
END_TEST

START_TEST(a_damaged_form_gives_a_400_or_parts_within_it) {
  rng random = rng_seeded(2, 0);
  for (int round = 0; round < ROUNDS; round++) {
    buffer values[MOST_PARTS] = {0}, form = {0};
    make_form(&random, values, &form);
    form.size -= rng_below(&random, 2) * rng_below(&random, (uint32_t)form.size);
    form.data[rng_below(&random, (uint32_t)form.size)] = "\r\n-\"\\;= "[rng_below(&random, 9)];
    char *body = exact_copy(&form);
    request_field parts[MULTIPART_MOST_PARTS];
    size_t count = 0;
    problem error;
    bool ok = multipart_split(CONTENT_TYPE, (span){body, form.size}, parts, &count, &error);
    ck_assert(ok || problem_status(error.code) == 400);
    for (size_t i = 0; ok && i < count; i++) {
      span value = parts[i].value;
      ck_assert(value.size == 0 || (value.start >= body && span_end(value) <= body + form.size));
    }
    free_form(values, &form, body);
  }
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("multipart");
  TCase *tests = suite_add_case(suite, "forms");
  tcase_add_test(tests, parts_come_back_byte_for_byte);
  tcase_add_test(tests, a_damaged_form_gives_a_400_or_parts_within_it);
  return suite;
}
