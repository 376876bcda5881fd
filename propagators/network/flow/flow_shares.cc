// A flow's pooled move. The reduced costs are valid shares under any optimal potentials, but those
// that a repair leaves are extreme: they give many values a share of 0, which tells the other
// functions little. So the potentials first move towards the middle of the optimal ones.
#include <algorithm>

#include "propagators/network/flow/distances.h"
#include "propagators/network/flow/flow_propagator.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

void FlowPropagator::Share(Cost minimum) {
  constexpr int kMaxNodesForAllDistances = 32;
  const Cost limit = state().gap() - minimum;
  const bool small = network_.num_nodes <= kMaxNodesForAllDistances;
  Save();
  if (small) {
    FindAllDistances();
    MarkHopelessValues(limit);
    CentreAmongAllNodes();
  } else {
    CentreOnSink();
  }
  MoveIdleNodes();
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const Cost least = Price(i, values_[i]);
    Cost* const share = shares(i);
    for (const ValueIndex a : domain(i)) {
      share[a] = std::max(small ? share[a] : 0, Price(i, a) - least);
    }
    Charge(rates::kFlowShares(domain(i).size()));
  }
}

// With all distances known, so is each value's own minimum. The share is `limit` for those that
// reach it, and 0 for the others.
void FlowPropagator::MarkHopelessValues(Cost limit) {
  const size_t m = nodes_.size();
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const int here = NodeOf(i, values_[i]);
    const Cost least = Price(i, values_[i]);
    for (const ValueIndex a : domain(i)) {
      const int there = NodeOf(i, a);
      const Cost back = distances_[Sign(i) > 0 ? there * m + here : here * m + there];
      shares(i)[a] = Reaches(Price(i, a) - least + back, limit) ? limit : 0;
    }
  }
}

// On reduced costs.
void FlowPropagator::FindAllDistances() {
  const size_t m = nodes_.size();
  distances_.assign(m * m, kForbidden);
  Cost* const distances = distances_.data();
  const auto add_arc = [&](int from, int to, Cost cost) {
    distances[from * m + to] = std::min(distances[from * m + to], cost);
  };
  for (int node = 0; node < m; ++node) add_arc(node, node, 0);
  for (int k = 0; k < flows_.size(); ++k) {
    add_arc(network_.links[k].from, network_.links[k].to, ReducedCost(k, true));
    add_arc(network_.links[k].to, network_.links[k].from, ReducedCost(k, false));
  }
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const int here = NodeOf(i, values_[i]);
    const Cost least = Price(i, values_[i]);
    for (const ValueIndex a : domain(i)) {
      const int there = NodeOf(i, a);
      add_arc(Sign(i) > 0 ? here : there, Sign(i) > 0 ? there : here, Price(i, a) - least);
    }
  }
  CloseDistances(distances_, m);
  Charge(m * m * m);
}

// Adding the distances to any one node keeps potentials optimal, as does taking off those from it.
// The conditions are differences of integers, so a mean of such shifts may be rounded down.
void FlowPropagator::CentreAmongAllNodes() {
  const size_t m = nodes_.size();
  const Cost count = 2 * static_cast<Cost>(m);
  for (size_t node = 0; node < m; ++node) {
    Cost sum = 0;
    for (size_t root = 0; root < m; ++root) {
      sum += distances_[node * m + root] - distances_[root * m + node];
    }
    potentials_[node] += sum / count - (sum % count < 0 ? 1 : 0);
  }
  Normalize();
}

void FlowPropagator::CentreOnSink() {
  shifts_.resize(nodes_.size());
  Search(FlowNetwork::kSink, -1, /*to_deficit=*/false);
  for (const int node : settled_) shifts_[node] = nodes_[node].distance;
  Search(FlowNetwork::kSink, 1, /*to_deficit=*/false);
  for (const int node : settled_) potentials_[node] += (shifts_[node] - nodes_[node].distance) >> 1;
}

// Where positions can only bring units, a higher potential raises shares and lowers none. So it
// goes as high as the links allow; and likewise down, where they can only take units away.
void FlowPropagator::MoveIdleNodes() {
  for (Node& node : nodes_) node.can_send = node.can_receive = false;
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    for (const ValueIndex a : domain(i)) {
      Node& node = nodes_[NodeOf(i, a)];
      ((a == values_[i]) == (Sign(i) > 0) ? node.can_send : node.can_receive) = true;
    }
  }
  for (int node = 1; node < network_.num_nodes; ++node) {
    const Node& here = nodes_[node];
    if (here.can_send == here.can_receive) continue;
    Cost slack = kForbidden;
    for (const int index : here.links)
      slack = std::min(slack, ReducedCost(index, here.can_receive));
    potentials_[node] += here.can_receive ? slack : -slack;
  }
}

}  // namespace trailbound::internal
