/* A doubly linked ring whose links lie inside the items, so that no operation can fail. */
#ifndef SERVER_BASE_LIST_H
#define SERVER_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

/* Both a list's head and an item's link. */
typedef struct list {
  struct list *previous, *next;
} list;

#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

static inline void list_init(list *head) { head->previous = head->next = head; }

/* Given an item's link instead of a head, it tells whether the item is in no list. */
static inline bool list_empty(const list *head) { return head->next == head; }

static inline void list_append(list *head, list *link) {
  *link = (list){.previous = head->previous, .next = head};
  head->previous->next = link;
  head->previous = link;
}

/* Harmless on a link that is in no list. */
static inline void list_remove(list *link) {
  link->previous->next = link->next;
  link->next->previous = link->previous;
  list_init(link);
}

/* Removes and returns the first link, or NULL. */
static inline list *list_pop(list *head) {
  list *first = head->next;
  if (first == head) {
    return NULL;
  }
  head->next = first->next;
  head->next->previous = head;
  list_init(first);
  return first;
}

/* Moves every item to the end of another list. */
static inline void list_move_all(list *from, list *to) {
  for (list *link; (link = list_pop(from)) != NULL;) {
    list_append(to, link);
  }
}

#endif
