/* Puts a test between a function and its callers in other files. */
#ifndef TESTS_WRAP_H
#define TESTS_WRAP_H

/* Declares real_NAME, and wrapped_NAME for the test to define. Link it with -Wl,--wrap=NAME. */
#define WRAP(name)                                                                                 \
  __typeof__(name) real_##name __asm__("__real_" #name);                                           \
  __typeof__(name) wrapped_##name __asm__("__wrap_" #name)

#endif
