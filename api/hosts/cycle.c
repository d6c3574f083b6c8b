/* A cycle, whose circumference the solver chooses. */
#include "api/base/decimal.h"
#include "api/hosts/hosts.h"
#include "api/output/json_writer.h"
#include "api/output/picture/drawings.h"

static void warn_of_components(const job_task *task, warning_list *warnings) {
  if (task_falls_back_to_line(task)) {
    warning_add(warnings, WARNING_SEVERAL_COMPONENTS,
                "The graph has %u components, so with host=cycle each is laid out and measured as "
                "on the line, in an arc of its own, and none closes round the cycle. To let one "
                "close, send it alone.",
                task->graph.components);
  }
}

static void put_circumference(buffer *out, const job_answer *answer) {
  if (answer->order) {
    put_key(out, "circumference");
    buffer_add_decimal(out, answer->result.embedding.circumference, answer->task.graph.exponent);
  }
}

const host_descriptor cycle_host = {
    .kind = LOWDIST_CYCLE,
    .word = "cycle",
    .phrase = "a cycle",
    .places = PLACES_POSITIONS,
    .has_circumference = true,
    .sound_from_version = 2,
    .warn = warn_of_components,
    .put_members = put_circumference,
    .draw = draw_cycle,
};
