/* The cycle, clockwise from the top, with edges as chords bent inwards. */
#include "api/base/decimal.h"
#include "api/output/picture/drawings.h"
#include "api/output/picture/spacing.h"

#include <math.h>

#define SMALLEST_RADIUS 170
#define LEADER 22     /* pixels from the circle to a name */
#define NAME_PITCH 14 /* pixels from one name to the next */

typedef struct {
  point centre;
  double radius;
} ring;

static point on_ring(const ring *circle, double turns, double outside) {
  double radius = circle->radius + outside;
  return (point){circle->centre.x + radius * sin(2 * M_PI * turns),
                 circle->centre.y - radius * cos(2 * M_PI * turns)};
}

/* The control point is the chord's middle, pulled towards the centre: the longer the chord, the
 * further. */
static void chord_curve(buffer *out, point from, point to, const void *shape) {
  const ring *circle = shape;
  double kept = fmax(0, 1 - 0.9 * hypot(to.x - from.x, to.y - from.y) / circle->radius);
  buffer_printf(out, "Q%.1f %.1f %.1f %.1f",
                circle->centre.x + kept * ((from.x + to.x) / 2 - circle->centre.x),
                circle->centre.y + kept * ((from.y + to.y) / 2 - circle->centre.y), to.x, to.y);
}

/* Names on the left are turned over, so that none is upside down. */
static name_spot radial_name(const ring *circle, double turns) {
  bool left = turns > 0.5;
  return (name_spot){on_ring(circle, turns, LEADER), left ? TEXT_BEFORE : TEXT_AFTER,
                     360 * turns + (left ? -270 : -90), true};
}

void draw_cycle(picture_scene *scene) {
  uint32_t count = scene->graph->names.count;
  const uint32_t *order = scene->answer->order;
  int64_t circumference = scene->answer->result.embedding.circumference;
  double radius =
      fmax(SMALLEST_RADIUS, roomy_length(scene, circumference, NAME_PITCH) / (2 * M_PI));
  double reach = radius + LEADER + mark_name_width(scene);
  ring circle = {{reach, reach}, radius};
  point dots[MOST_NAMED];
  double names[MOST_NAMED]; /* by rank: where the name goes, in turns from the top */
  for (uint32_t i = 0; i < count; i++) {
    names[i] = (double)scene->places[order[i]] / fmax((double)circumference, 1);
    dots[order[i]] = on_ring(&circle, names[i], 0);
  }
  double gap = NAME_PITCH / (2 * M_PI * (radius + LEADER));
  spread_apart(names, count, gap, 1 - gap);

  buffer_printf(&scene->body,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"none\" stroke=\"%s\"/>\n", reach,
                reach, radius, FAINT_INK);
  mark_edges(scene, dots, chord_curve, &circle);
  for (uint32_t i = 0; i < count; i++) {
    mark_vertex(scene, order[i], dots[order[i]], radial_name(&circle, names[i]));
  }
  scene->width = scene->height = 2 * reach;
  buffer_add_string(&scene->notes, "Positions run clockwise from the top; the circumference is ");
  buffer_add_decimal(&scene->notes, circumference, scene->graph->exponent);
  buffer_add_string(&scene->notes, ". ");
}
