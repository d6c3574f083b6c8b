/* Memory for tables that are hit at random. */
#ifndef API_BASE_MEMORY_H
#define API_BASE_MEMORY_H

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* As calloc, but asks for huge pages: with small ones, each hit in a large table misses the TLB. */
static inline void *allocate_table(size_t count, size_t size) {
  const size_t huge_page = (size_t)2 << 20;
  char *memory = calloc(count, size);
  /* The bytes before the first boundary of a huge page. Only whole pages are advised. */
  size_t head = -(uintptr_t)memory % huge_page;
  if (memory && count * size >= head + huge_page) {
    madvise(memory + head, (count * size - head) / huge_page * huge_page, MADV_HUGEPAGE);
  }
  return memory;
}

#endif
