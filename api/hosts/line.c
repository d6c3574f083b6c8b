/* The line. */
#include "api/hosts/hosts.h"
#include "api/output/picture/drawings.h"

const host_descriptor line_host = {
    .kind = LOWDIST_LINE,
    .word = "line",
    .phrase = "the line",
    .places = PLACES_POSITIONS,
    .draw = draw_line,
};
