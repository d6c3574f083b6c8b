#include "api/formats/tsplib_distance.h"

#include "api/formats/text/scan.h"

#include <math.h>

/* The library's own constants: with better ones its published distances come out differently. */
#define TSPLIB_PI 3.141592
#define EARTH_RADIUS 6378.388

static double nearest(double value) { return floor(value + 0.5); }

static double gap(const tsplib_point *a, const tsplib_point *b, size_t axis) {
  return fabs(a->at[axis] - b->at[axis]);
}

static double squared(const tsplib_point *a, const tsplib_point *b) {
  double x = gap(a, b, 0), y = gap(a, b, 1), z = gap(a, b, 2);
  return x * x + y * y + z * z;
}

static double euclidean(const tsplib_point *a, const tsplib_point *b) {
  return nearest(sqrt(squared(a, b)));
}

static double euclidean_up(const tsplib_point *a, const tsplib_point *b) {
  return ceil(sqrt(squared(a, b)));
}

static double pseudo_euclidean(const tsplib_point *a, const tsplib_point *b) {
  return ceil(sqrt(squared(a, b) / 10));
}

static double manhattan(const tsplib_point *a, const tsplib_point *b) {
  return nearest(gap(a, b, 0) + gap(a, b, 1) + gap(a, b, 2));
}

static double maximum(const tsplib_point *a, const tsplib_point *b) {
  return nearest(fmax(gap(a, b, 0), fmax(gap(a, b, 1), gap(a, b, 2))));
}

/* 16.47 is 16 degrees and 47 minutes. */
static double radians(double coordinate) {
  double degrees = trunc(coordinate);
  return TSPLIB_PI * (degrees + 5 * (coordinate - degrees) / 3) / 180;
}

static double geographic(const tsplib_point *a, const tsplib_point *b) {
  double north_a = radians(a->at[0]), north_b = radians(b->at[0]);
  double across = cos(radians(a->at[1]) - radians(b->at[1]));
  double cosine =
      0.5 * ((1 + across) * cos(north_a - north_b) - (1 - across) * cos(north_a + north_b));
  /* Rounding may carry the cosine just out of the range of acos. */
  if (fabs(cosine) > 1) {
    cosine = copysign(1, cosine);
  }
  return trunc(EARTH_RADIUS * acos(cosine) + 1);
}

const tsplib_metric *find_tsplib_metric(span type) {
  static const tsplib_metric metrics[] = {
      {"EUC_2D", 2, euclidean}, {"EUC_3D", 3, euclidean},     {"CEIL_2D", 2, euclidean_up},
      {"MAN_2D", 2, manhattan}, {"MAN_3D", 3, manhattan},     {"MAX_2D", 2, maximum},
      {"MAX_3D", 3, maximum},   {"ATT", 2, pseudo_euclidean}, {"GEO", 2, geographic},
  };
  for (size_t i = 0; i < COUNT_OF(metrics); i++) {
    if (is_keyword(type, metrics[i].name)) {
      return &metrics[i];
    }
  }
  return NULL;
}
