// Min-cost flow on a FlowNetwork, with the flow and the node potentials on the trail.
//
// A node's potential is the price of getting rid of one more unit there. Each position keeps the
// value that is cheapest at those prices, and each link a flow at which the prices' difference is a
// subgradient, so no residual arc has a negative reduced cost. A change that makes a position
// choose again leaves one node a unit over and another a unit short, and one shortest path repairs
// that. Positions are not nodes: one that can change its value is an arc between two symbols.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_PROPAGATOR_H_

#include <utility>
#include <vector>

#include "propagators/network/flow/flow_network.h"
#include "propagators/network/global_propagator.h"

namespace trailbound::internal {

class FlowPropagator final : public GlobalPropagator {
 public:
  // `definition` gives the costs that BuildFlowNetwork(function) stands for.
  FlowPropagator(State& state, Definition definition, const Function& function);

  const char* kind() const override { return "flow"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool exact() const override { return network_.exact; }

 private:
  // A position's value; or, with a negative position, the link of that index.
  struct Step {
    int position = 0;
    int index = 0;
  };
  struct Node {
    std::vector<Step> values;
    std::vector<int> links;
    // Of the last search.
    Cost distance = 0;
    Step step;
    int parent = 0;
    size_t next_tie = 0;  // In the parent's values.
    // Whether a position that is not fixed can move a unit out of it, and into it.
    bool can_send = false;
    bool can_receive = false;
  };

  std::unique_ptr<IncrementalMinimum> MakeIncremental(const Prices& prices) const override;
  void Share(Cost minimum) override;

  int Sign(int position) const { return position < network_.num_suppliers ? 1 : -1; }
  int NodeOf(int position, ValueIndex a) const { return network_.nodes[offset(position) + a]; }
  Cost Price(int position, ValueIndex a) const {
    return Sign(position) * potentials_[NodeOf(position, a)] - credit(position)[a];
  }
  // Of one more unit along the link, or against it.
  Cost ReducedCost(int index, bool along) const {
    const FlowNetwork::Link& link = network_.links[index];
    const Cost tension = potentials_[link.from] - potentials_[link.to];
    return along ? link.cost.Slope(flows_[index]) - tension
                 : tension - link.cost.Slope(flows_[index] - 1);
  }

  void Save();
  bool Repair();
  void Choose(int position);
  void Augment(int source);
  void SendUnit(int source, int target);
  bool FindTiedStep(int to);
  int Search(int root, int direction, bool to_deficit);
  void Scan(int node, int direction);
  void Reach(int from, int to, Cost distance, Step step);
  void Normalize();
  Cost Optimum() const;

  // In flow_shares.cc.
  void FindAllDistances();
  void MarkHopelessValues(Cost limit);
  void CentreAmongAllNodes();
  void CentreOnSink();
  void MoveIdleNodes();

  FlowNetwork network_;
  std::vector<Node> nodes_;

  // On the trail, under one stamp.
  Trail::Stamp stamp_ = 0;
  std::vector<Cost> potentials_;  // The sink's is 0, so none is above cap() in magnitude.
  std::vector<int32_t> values_;   // By position; negative before the first repair.
  std::vector<int32_t> flows_;
  std::vector<int32_t> surplus_;  // By node; all 0 after a repair.

  std::vector<int> settled_;                // In order of distance.
  std::vector<std::pair<Cost, int>> heap_;  // Negated distances, and nodes.
  std::vector<Cost> distances_;             // Between all nodes, in a small network.
  std::vector<Cost> shifts_;                // By node.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_FLOW_PROPAGATOR_H_
