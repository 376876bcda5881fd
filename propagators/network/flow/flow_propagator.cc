#include "propagators/network/flow/flow_propagator.h"

#include <algorithm>

#include "propagators/network/flow/incremental_flow.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

FlowPropagator::FlowPropagator(State& state, Definition definition, const Function& function)
    : GlobalPropagator(state, std::move(definition), CostClass::kFlow),
      network_(BuildFlowNetwork(function, state, cap())),
      nodes_(network_.num_nodes),
      potentials_(network_.num_nodes),
      values_(arity(), -1),
      surplus_(network_.num_nodes) {
  for (int i = 0; i < arity(); ++i) {
    for (const int a : domain(i)) nodes_[NodeOf(i, a)].values.push_back({i, a});
    surplus_[FlowNetwork::kSink] -= Sign(i);
  }
  for (const FlowNetwork::Link& link : network_.links) {
    for (const int end : {link.from, link.to}) nodes_[end].links.push_back(flows_.size());
    flows_.push_back(link.cost.argmin());
    surplus_[link.from] -= flows_.back();
    surplus_[link.to] += flows_.back();
  }
}

std::unique_ptr<IncrementalMinimum> FlowPropagator::MakeIncremental(const Prices& prices) const {
  return MakeIncrementalFlow(network_, prices);
}

Cost FlowPropagator::Minimum() { return Repair() ? Optimum() : 0; }

// To take another value, a position moves its unit, and the rest of the network must move one back.
// One search from the present value's node prices that for every other.
void FlowPropagator::MinimumPerValue(int position, Cost* out) {
  if (!Repair()) {
    for (const ValueIndex a : domain(position)) out[a] = 0;
    return;
  }
  const ValueIndex value = values_[position];
  Search(NodeOf(position, value), -Sign(position), /*to_deficit=*/false);
  // With the distances in the potentials, projecting the answers leaves the flow optimal.
  Save();
  for (const int node : settled_) potentials_[node] += Sign(position) * nodes_[node].distance;
  Normalize();
  const Cost base = Optimum() - Price(position, value);
  for (const ValueIndex a : domain(position)) out[a] = base + Price(position, a);
}

void FlowPropagator::Save() {
  if (!trail().Claim(stamp_)) return;
  trail().Save(potentials_.data(), potentials_.size());
  for (std::vector<int32_t>* cells : {&values_, &flows_, &surplus_}) {
    trail().Save(cells->data(), cells->size());
  }
}

// False if the meter stopped it.
bool FlowPropagator::Repair() {
  TakeStale([this](int position) { Choose(position); });
  for (int node = 0; node < network_.num_nodes; ++node) {
    while (surplus_[node] > 0) {
      if (state().meter().Stopped()) return false;
      Augment(node);
    }
  }
  return true;
}

void FlowPropagator::Choose(int position) {
  const ValueIndex old = values_[position];
  ValueIndex best = old >= 0 && domain(position).Contains(old) ? old : domain(position)[0];
  Cost least = Price(position, best);
  for (const ValueIndex a : domain(position)) {
    const Cost price = Price(position, a);
    best = price < least ? a : best;
    least = std::min(least, price);
  }
  Charge(rates::kFlowMinima(domain(position).size()));
  if (best == old) return;
  Save();
  if (old >= 0) surplus_[NodeOf(position, old)] -= Sign(position);
  surplus_[NodeOf(position, best)] += Sign(position);
  values_[position] = best;
}

void FlowPropagator::Augment(int source) {
  const int target = Search(source, 1, /*to_deficit=*/true);
  Save();
  const Cost length = nodes_[target].distance;
  for (const int node : settled_) potentials_[node] += length - nodes_[node].distance;
  Normalize();
  SendUnit(source, target);
  // In a wide scope many positions tie, and one pass over them saves a search for each.
  constexpr int kLeastBatch = 2;
  if (std::min(surplus_[source], -surplus_[target]) < kLeastBatch) return;
  for (int node = target; node != source; node = nodes_[node].parent) nodes_[node].next_tie = 0;
  while (surplus_[source] > 0 && surplus_[target] < 0) {
    for (int node = target; node != source; node = nodes_[node].parent) {
      if (!FindTiedStep(node)) return;
    }
    SendUnit(source, target);
  }
}

// Gives the node another step from its parent, at a reduced cost of 0.
bool FlowPropagator::FindTiedStep(int to) {
  Node& node = nodes_[to];
  if (const auto [position, index] = node.step; position < 0) {
    return ReducedCost(index, network_.links[index].to == to) == 0;
  }
  const std::vector<Step>& values = nodes_[node.parent].values;
  while (node.next_tie < values.size()) {
    Charge(rates::kScanNode(1));
    const auto [i, a] = values[node.next_tie++];
    if ((values_[i] == a) != (Sign(i) > 0)) continue;
    for (const int b : domain(i)) {
      const bool leads = Sign(i) > 0 ? NodeOf(i, b) == to : b == a && NodeOf(i, values_[i]) == to;
      if (!leads || Price(i, b) != Price(i, values_[i])) continue;
      node.step = {i, b};
      return true;
    }
  }
  return false;
}

void FlowPropagator::SendUnit(int source, int target) {
  for (int node = target; node != source; node = nodes_[node].parent) {
    const auto [position, index] = nodes_[node].step;
    if (position >= 0) {
      values_[position] = index;
    } else {
      flows_[index] += network_.links[index].to == node ? 1 : -1;
    }
  }
  --surplus_[source];
  ++surplus_[target];
}

// Dijkstra's algorithm on reduced costs, along the residual arcs (direction 1) or against them
// (-1). The links join all nodes both ways, so it ends at a node that is short, if asked to, or
// after settling them all.
int FlowPropagator::Search(int root, int direction, bool to_deficit) {
  for (Node& node : nodes_) node.distance = INT64_MAX;
  Charge(rates::kResetPaths(network_.num_nodes));
  nodes_[root].distance = 0;
  settled_.assign(1, root);
  heap_.clear();
  size_t checked = 0;
  for (size_t scanned = 0;; ++scanned) {
    while (scanned == settled_.size()) {
      std::pop_heap(heap_.begin(), heap_.end());
      const auto [key, node] = heap_.back();
      heap_.pop_back();
      if (-key == nodes_[node].distance) settled_.push_back(node);
    }
    for (; to_deficit && checked < settled_.size(); ++checked) {
      if (surplus_[settled_[checked]] < 0) return settled_[checked];
    }
    if (settled_.size() == nodes_.size()) return root;
    Scan(settled_[scanned], direction);
  }
}

void FlowPropagator::Scan(int node, int direction) {
  const Node& here = nodes_[node];
  int64_t work = here.links.size() + here.values.size();
  for (const int index : here.links) {
    const FlowNetwork::Link& link = network_.links[index];
    const Cost reduced = ReducedCost(index, (link.from == node) == (direction > 0));
    Reach(node, link.from + link.to - node, here.distance + reduced, {-1, index});
  }
  for (const auto [i, a] : here.values) {
    const ValueIndex value = values_[i];
    if (Sign(i) != direction) {
      if (value == a || !domain(i).Contains(a)) continue;
      Reach(node, NodeOf(i, value), here.distance + Price(i, a) - Price(i, value), {i, a});
    } else if (value == a) {
      const Cost base = here.distance - Price(i, a);
      for (const int b : domain(i)) Reach(node, NodeOf(i, b), base + Price(i, b), {i, b});
      work += domain(i).size();
    }
  }
  Charge(rates::kScanNode(work));
}

inline void FlowPropagator::Reach(int from, int to, Cost distance, Step step) {
  Node& node = nodes_[to];
  if (distance >= node.distance) return;
  node.distance = distance;
  node.step = step;
  node.parent = from;
  if (distance == nodes_[from].distance) {
    settled_.push_back(to);
  } else {
    heap_.emplace_back(-distance, to);
    std::push_heap(heap_.begin(), heap_.end());
  }
}

void FlowPropagator::Normalize() {
  const Cost shift = potentials_[FlowNetwork::kSink];
  if (shift == 0) return;
  for (Cost& potential : potentials_) potential -= shift;
}

Cost FlowPropagator::Optimum() const {
  Wide total = network_.constant - projected();
  for (size_t k = 0; k < flows_.size(); ++k) total += network_.links[k].cost.At(flows_[k]);
  for (int i = 0; i < arity(); ++i) total -= credit(i)[values_[i]];
  Charge(rates::kFlowCost(flows_.size(), arity()));
  return Saturate(total);
}

}  // namespace trailbound::internal
