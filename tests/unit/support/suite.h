/* Each NAME_test.c defines its suite; main.c runs it. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <check.h>

#define COUNT(table) ((int)(sizeof(table) / sizeof *(table)))

Suite *test_suite(void);

/* Adds a case whose tests may take long under the sanitizers on a busy machine. */
TCase *suite_add_case(Suite *suite, const char *name);

#endif
