#include "core/tree/evidence.h"

bool evidence_init(evidence *e, const forest *f) {
  lowdist_ratio one = {1, 1};
  *e = (evidence){arena_on(f->memory.budget), one, one, .lemmas.memory = &e->memory,
                  .lost_bound = one};
  e->loop = ARENA_NEW(&e->memory, uint32_t, f->graph.n);
  return e->loop != NULL;
}

lowdist_ratio evidence_bound(const evidence *e) {
  return ratio_less(e->loop_bound, e->search_bound) ? e->search_bound : e->loop_bound;
}

static void name_vertices(const tree_instance *instance, const uint32_t *points, uint32_t count,
                          uint32_t *vertices) {
  for (uint32_t i = 0; i < count; i++) {
    vertices[i] = instance->forest->vertex_of[instance->component->members[points[i]]];
  }
}

void keep_loop(tree_instance *instance, lowdist_ratio bound, const uint32_t *points, uint32_t count,
               uint32_t arc_count) {
  evidence *e = instance->forest->evidence;
  if (e == NULL) {
    return;
  }
  pthread_mutex_lock(&instance->forest->lock);
  int rise = lowdist_ratio_compare(bound, e->loop_bound);
  if (rise > 0 || (rise == 0 && count < e->loop_count)) {
    e->loop_bound = bound;
    e->loop_count = count;
    e->arc_count = arc_count;
    name_vertices(instance, points, count, e->loop);
  }
  pthread_mutex_unlock(&instance->forest->lock);
}

void keep_lemmas(tree_instance *instance, lowdist_ratio bound, const uint32_t *sample,
                 uint32_t size, lemma_log *log) {
  evidence *e = instance->forest->evidence;
  if (e == NULL) {
    return;
  }
  lemmas_conclude(log);
  pthread_mutex_lock(&instance->forest->lock);
  int rise = lowdist_ratio_compare(bound, e->search_bound);
  bool is_better = rise > 0 || (rise == 0 && log->word_count < e->lemmas.word_count);
  if (is_better && !log->is_lost && lemmas_copy(&e->lemmas, log)) {
    e->search_bound = bound;
    name_vertices(instance, sample, size, e->searched);
  } else if (rise > 0 && ratio_less(e->lost_bound, bound)) {
    e->lost_bound = bound;
    e->loss = log->is_lost ? log->loss : LOWDIST_PROOF_NO_MEMORY;
  }
  pthread_mutex_unlock(&instance->forest->lock);
}

static void write_loop(const evidence *e, proof_writer *w) {
  proof_step(w, e->arc_count > 0 ? "arcs" : "loop");
  if (e->arc_count > 0) {
    proof_number(w, e->arc_count);
  }
  proof_number(w, e->loop_count);
  for (uint32_t i = 0; i < e->loop_count; i++) {
    proof_vertex(w, e->loop[i]);
  }
}

void evidence_write(const evidence *e, proof_writer *w) {
  if (ratio_less(evidence_bound(e), e->lost_bound)) {
    proof_fail(w, e->loss);
  }
  if (ratio_less(e->loop_bound, e->search_bound)) {
    proof_begin(w, e->search_bound);
    lemmas_write(&e->lemmas, e->searched, w);
    if (proof_end(w)) {
      return;
    }
  }
  if (e->loop_count > 0) {
    proof_begin(w, e->loop_bound);
    write_loop(e, w);
    proof_end(w);
  }
}
