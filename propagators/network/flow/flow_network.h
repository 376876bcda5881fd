// The counting functions as flow networks.
//
// Each position of the scope puts one unit on the node of its value's symbol, or takes one from it.
// The units then travel to the sink along links, at a convex cost of each link's flow, which may be
// negative. A tuple costs `constant` plus the cheapest way to do that.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_NETWORK_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_NETWORK_H_

#include <vector>

#include "engine/network/state.h"
#include "model/problem.h"
#include "propagators/network/convex_cost.h"

namespace trailbound::internal {

struct FlowNetwork {
  static constexpr int kSink = 0;
  struct Link {
    int from;
    int to;
    ConvexCost cost;
  };

  int num_nodes = 1;
  std::vector<int> nodes;  // For each value of each position in turn.
  int num_suppliers = 0;   // The positions before this put a unit; the others take one.
  std::vector<Link> links;
  Cost constant = 0;
  bool exact = true;  // If not, the network's costs are lower bounds.
};

// For a Cardinality, CardinalityVar or Same; for a DistinctCount, the cost of too few symbols
// alone. Weights above `cap` are lowered to it.
FlowNetwork BuildFlowNetwork(const Function& function, const State& state, Cost cap);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_NETWORK_H_
