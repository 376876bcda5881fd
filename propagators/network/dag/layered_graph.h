// A function whose cost is the cheapest path through one layer of arcs for each position.
//
// The values of a position that act alike share a label, and an arc reads a label.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_GRAPH_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_GRAPH_H_

#include <vector>

#include "engine/network/state.h"
#include "model/problem.h"

namespace trailbound::internal {

struct LayeredGraph {
  static constexpr int kAnyValue = 0;  // The label that every value has besides its own.

  struct Arc {
    int from = 0;
    int label = 0;
    int to = 0;
    Cost cost = 0;  // At most kForbidden.
  };
  struct Layer {
    std::vector<Arc> arcs;
    int num_labels = 1;
    int num_targets = 0;  // The states after it.
  };

  // One for each position, or one for them all.
  std::vector<Layer> layers;
  std::vector<int> labels;  // For each value of each position in turn.
  // Arcs that read nothing, between the states of every boundary.
  std::vector<Arc> free_arcs;
  std::vector<Cost> start_costs;  // kForbidden where no path may start.
  std::vector<Cost> final_costs;
  bool exact = true;  // If not, the paths' costs are lower bounds.

  const Layer& layer(int position) const { return layers[layers.size() == 1 ? 0 : position]; }
};

LayeredGraph AutomatonGraph(const Function& function, const State& state);
LayeredGraph ExtremumGraph(const Extremum& form);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYERED_GRAPH_H_
