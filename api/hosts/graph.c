/* A graph that the caller gives, most often a tree. */
#include "api/hosts/hosts.h"
#include "api/output/json_writer.h"
#include "api/output/picture/drawings.h"

#define MOST_NETWORK_LINKS 6000

static void put_host_scale(buffer *out, const job_answer *answer) {
  put_ratio_members(out, "host_scale", answer_host_scale(answer));
}

static void draw_tree_or_network(picture_scene *scene) {
  size_t nodes = scene->answer->host->names.count, links = scene->answer->host->edge_count;
  bool has_cycles = links >= nodes;
  if (has_cycles && nodes <= MOST_NETWORK_NODES && links <= MOST_NETWORK_LINKS) {
    draw_network(scene);
  } else {
    draw_tree(scene);
  }
}

const host_descriptor graph_host = {
    .kind = LOWDIST_GRAPH,
    .phrase = "the host",
    .places = PLACES_GIVEN_NODES,
    .sound_from_version = 2,
    .put_members = put_host_scale,
    .draw = draw_tree_or_network,
};
