#include "core/measure/record.h"

#include "core/base/basics.h"

void record_consider(record *r, int64_t over, int64_t under, uint32_t u, uint32_t v) {
  bool larger = !r->found || (lowdist_wide)over * r->under > (lowdist_wide)r->over * under;
  if ((over != 0 || under != 0) && larger) {
    *r = (record){over, under, true, {u, v}};
  }
}

int64_t record_allows(const record *r, int64_t under) {
  lowdist_wide reach = r->found && r->under != 0 ? (lowdist_wide)under * r->over / r->under : 0;
  return (int64_t)MIN(reach, UNREACHABLE - 1);
}

static bool scaled(record r, lowdist_ratio factor, lowdist_ratio *value) {
  *value = (lowdist_ratio){1, r.found && r.under == 0 ? 0 : 1};
  return !r.found || r.under == 0 ||
         lowdist_ratio_multiply(lowdist_ratio_of(r.over, r.under), factor, value);
}

lowdist_status records_conclude(record stretched, record contracted, lowdist_ratio scale,
                                lowdist_measurement *m) {
  scale = scale.den != 0 ? scale : (lowdist_ratio){1, 1};
  /* A long edge between two vertices at distance 0 is no pair of distinct points. */
  stretched.found &= stretched.over != 0 || contracted.found;
  *m = (lowdist_measurement){
      .distortion = {1, 0},
      .has_worst_pair = stretched.found,
      .has_contracted_pair = contracted.found,
      .worst_pair = {stretched.pair[0], stretched.pair[1]},
      .most_contracted_pair = {contracted.pair[0], contracted.pair[1]},
  };
  if (!scaled(stretched, scale, &m->expansion) ||
      !scaled(contracted, (lowdist_ratio){scale.den, scale.num}, &m->contraction)) {
    return LOWDIST_TOO_LARGE;
  }
  m->non_contracting = lowdist_ratio_compare(m->contraction, (lowdist_ratio){1, 1}) <= 0;
  bool finite = m->expansion.den != 0 && m->contraction.den != 0;
  return !finite || lowdist_ratio_multiply(m->expansion, m->contraction, &m->distortion)
             ? LOWDIST_OK
             : LOWDIST_TOO_LARGE;
}
