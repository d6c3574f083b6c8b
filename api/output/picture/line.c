/* The line, with edges as arcs. A long one runs down the page, so that its names stay level. */
#include "api/base/decimal.h"
#include "api/output/picture/drawings.h"
#include "api/output/picture/spacing.h"

#include <math.h>

#define MOST_ACROSS 40 /* vertices; with more the line runs down the page */
#define SLACK 1.3      /* lets crowded names stay near their dots */
#define INSET 12
#define LEADER 26 /* pixels from the line to a name */
#define SLANT 55  /* degrees, for names that do not fit side by side */
#define DEEPEST_ACROSS 190
#define DEEPEST_UPRIGHT 440

typedef struct {
  point dots[MOST_NAMED];   /* by vertex */
  double names[MOST_NAMED]; /* by rank: how far along the line the name goes */
  arc_shape arcs;
  double length, axis;
} line_plan;

static point at(const line_plan *plan, double along, double across) {
  return plan->arcs.upright ? (point){plan->axis + across, INSET + along}
                            : (point){INSET + along, plan->axis + across};
}

static void place_dots(const picture_scene *scene, line_plan *plan) {
  uint32_t count = scene->graph->names.count;
  const uint32_t *order = scene->answer->order;
  double end = fmax((double)scene->places[order[count - 1]], 1);
  for (uint32_t i = 0; i < count; i++) {
    plan->names[i] = plan->length * (double)scene->places[order[i]] / end;
    plan->dots[order[i]] = at(plan, plan->names[i], 0);
  }
}

/* The room that names need, in pixels. */
typedef struct {
  double pitch;    /* from one to the next */
  double overhang; /* past the end of the line */
  double reach;    /* away from the line */
} name_room;

static name_room room_for_names(double name_width, bool upright, bool level) {
  if (upright) {
    return (name_room){.pitch = ROW_HEIGHT, .overhang = 0, .reach = name_width};
  }
  if (level) {
    return (name_room){.pitch = name_width, .overhang = name_width / 2, .reach = ROW_HEIGHT};
  }
  double slant = SLANT * M_PI / 180;
  return (name_room){.pitch = ROW_HEIGHT / sin(slant),
                     .overhang = name_width * cos(slant),
                     .reach = name_width * sin(slant) + INSET};
}

void draw_line(picture_scene *scene) {
  uint32_t count = scene->graph->names.count;
  const uint32_t *order = scene->answer->order;
  double name_width = mark_name_width(scene);
  bool upright = count > MOST_ACROSS;
  bool level = !upright && count * name_width * SLACK <= PAGE_WIDTH;
  name_room room = room_for_names(name_width, upright, level);
  line_plan plan = {.arcs = {.upright = upright, .flipped = upright}};
  plan.length = upright ? roomy_length(scene, scene->places[order[count - 1]], ROW_HEIGHT)
                        : fmax(count * ROW_HEIGHT * SLACK, PAGE_WIDTH - 2 * INSET - room.overhang);
  /* The dots are placed twice: their spacing decides the arcs' depth, and that moves the axis. */
  place_dots(scene, &plan);
  arc_shape_fit(&plan.arcs, scene, plan.dots, upright ? DEEPEST_UPRIGHT : DEEPEST_ACROSS);
  plan.axis = plan.arcs.depth + INSET;
  place_dots(scene, &plan);
  spread_apart(plan.names, count, room.pitch, plan.length);

  point start = at(&plan, 0, 0), end = at(&plan, plan.length, 0);
  buffer_printf(&scene->body, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"" FAINT_INK "\"/>\n",
                start.x, start.y, end.x, end.y);
  mark_edges(scene, plan.dots, arc_curve, &plan.arcs);
  for (uint32_t i = 0; i < count; i++) {
    name_spot name = {at(&plan, plan.names[i], LEADER), level ? TEXT_CENTRED : TEXT_AFTER,
                      level || upright ? 0 : SLANT, true};
    mark_vertex(scene, order[i], plan.dots[order[i]], name);
  }
  point corner = at(&plan, plan.length + INSET + room.overhang, LEADER + room.reach);
  scene->width = corner.x;
  scene->height = corner.y;
  buffer_add_string(&scene->notes, "The line runs from 0 to ");
  buffer_add_decimal(&scene->notes, scene->places[order[count - 1]], scene->graph->exponent);
  buffer_add_string(&scene->notes, ". ");
}
