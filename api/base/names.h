/* A list of strings in one block, and an index to find them by. Start both from zero. */
#ifndef API_BASE_NAMES_H
#define API_BASE_NAMES_H

#include "api/base/buffer.h"

#include <stdint.h>

#define NO_NAME UINT32_MAX

typedef struct {
  uint32_t count, capacity;
  buffer text;      /* the names in order, each with a NUL after it: all that a store must keep */
  uint32_t *starts; /* where each begins in `text`, and where the next one would */
} name_list;

/* Appends a name, which holds no NUL. False if memory ran out or the text would pass 4 GB. */
bool names_add(name_list *names, span name);
void names_free(name_list *names);

/* A name's start is also a C string. It is valid until the list next grows. */
static inline span names_get(const name_list *names, uint32_t i) {
  return (span){names->text.data + names->starts[i], names->starts[i + 1] - names->starts[i] - 1};
}

typedef struct name_slot name_slot;

typedef struct {
  name_slot *slots;
  size_t slot_count;   /* a power of two, or 0; at most half are in use */
  uint32_t indexed;    /* how many of the list's names it has seen */
  uint64_t key;        /* random, so that no input can be made of names that collide */
  uint32_t hashed;     /* how many names are in `slots` */
  uint32_t *by_number; /* the position plus 1 of each name that is a number below `number_limit` */
  size_t number_limit;
} name_index;

/* Lets an empty index find small whole numbers in a table, which is several times faster than
 * hashing them. It is only a hint. */
void name_index_expect_numbers(name_index *index, size_t limit);

/* Takes in the names added to the list since the last call. False if memory ran out. */
bool name_index_update(name_index *index, const name_list *names);
/* The first position of a name among those taken in, or NO_NAME. */
uint32_t name_index_find(const name_index *index, const name_list *names, span name);
/* The same for up to NAME_BATCH names. It is much faster, as their cache misses overlap. */
#define NAME_BATCH 64
void name_index_find_all(const name_index *index, const name_list *names, const span *wanted,
                         size_t count, uint32_t *positions);
size_t name_index_bytes(const name_index *index);
void name_index_free(name_index *index);

#endif
