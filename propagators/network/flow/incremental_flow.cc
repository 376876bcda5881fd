#include "propagators/network/flow/incremental_flow.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/network/tuning.h"
#include "engine/queues.h"
#include "propagators/network/flow/distances.h"
#include "propagators/network/flow/residual_arcs.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {
namespace {

class IncrementalFlow final : public IncrementalMinimum {
 public:
  IncrementalFlow(FlowNetwork network, const Prices& prices)
      : network_(std::move(network)),
        prices_(prices),
        meter_(prices.meter()),
        few_nodes_(static_cast<int>(Param<"flow.few_nodes">(meter_))),
        arcs_(network_, prices, few_nodes_),
        nodes_(network_.num_nodes),
        paid_(prices.arity()),
        total_(network_.constant),
        unbalanced_(network_.num_nodes),
        disturbed_(network_.num_nodes) {
    for (int i = 0; i < prices.arity(); ++i) AddSurplus(FlowNetwork::kSink, -arcs_.Sign(i));
    for (const FlowNetwork::Link& link : network_.links) {
      for (const int end : {link.from, link.to}) nodes_[end].links.push_back(flows_.size());
      flows_.push_back(link.cost.argmin());
      AddSurplus(link.from, -flows_.back());
      AddSurplus(link.to, flows_.back());
    }
  }

  // The position keeps its value unless another is cheaper at the potentials.
  void Update(int position) override {
    const std::span<const Cost> prices = prices_[position];
    const auto price = [&](int a) {
      return prices[a] + arcs_.Sign(position) * nodes_[arcs_.NodeOf(position, a)].potential;
    };
    int best = arcs_.held(position);
    if (best >= 0 && prices[best] == Prices::kGone) best = -1;
    for (int a = 0; a < std::ssize(prices); ++a) {
      if (prices[a] != Prices::kGone && (best < 0 || price(a) < price(best))) best = a;
    }
    meter_.Charge(rates::kScanNode(prices.size()));
    Take(position, best);
  }

  Cost Minimum() override {
    while (!unbalanced_.empty()) {
      const int node = unbalanced_.Pop();
      while (nodes_[node].surplus > 0 && !meter_.Stopped()) Augment(node);
    }
    return Saturate(total_);
  }

  Cost ReducedCost(int position, ValueIndex a) override {
    return CycleCost(arcs_.ArcTo(position, static_cast<int>(a)));
  }

  void FindCostly(Cost limit, std::vector<int>& positions) override {
    if (arcs_.is_contracted()) {
      for (int from = 0; from < network_.num_nodes; ++from) {
        for (int to = 0; to < network_.num_nodes; ++to) {
          arcs_.FindCostly(from, to, limit - CycleCost({from, to}), positions);
        }
      }
      return;
    }
    while (!disturbed_.empty()) {
      arcs_.ForEachTaking(disturbed_.Pop(), [&](const Arc& arc) {
        if (CycleCost(arc) >= limit) positions.push_back(arc.position);
      });
    }
  }

 private:
  using Arc = ResidualArcs::Arc;
  static constexpr int kLink = -1;  // As an arc's position. Its value is then the link's index.
  static constexpr Cost kUnreached = INT64_MAX;

  struct Node {
    std::vector<int> links;
    Cost potential = 0;
    int surplus = 0;
    Cost distance = kUnreached;  // During a search.
    Arc entry;
    Cost exit = 0;  // The least reduced cost of an arc from it, as of that version.
    int64_t exit_version = -1;
  };

  void AddSurplus(int node, int units) {
    nodes_[node].surplus += units;
    unbalanced_.Push(node);
  }

  void Take(int position, int a) {
    const int old = arcs_.held(position);
    if (old >= 0) AddSurplus(arcs_.NodeOf(position, old), -arcs_.Sign(position));
    AddSurplus(arcs_.NodeOf(position, a), arcs_.Sign(position));
    total_ += prices_[position][a] - std::exchange(paid_[position], prices_[position][a]);
    arcs_.Hold(position, a);
    disturbed_.Push(arcs_.NodeOf(position, a));
    ++version_;
  }

  void Send(const Arc& arc) {
    if (arc.position != kLink) return Take(arc.position, arc.value);
    flows_[arc.value] += network_.links[arc.value].to == arc.to ? 1 : -1;
    total_ += arc.cost;
    AddSurplus(arc.from, -1);
    AddSurplus(arc.to, 1);
  }

  Cost Reduced(const Arc& arc) const {
    return arc.cost + nodes_[arc.to].potential - nodes_[arc.from].potential;
  }

  template <typename Visit>
  void ForEachArcFrom(int node, Visit visit) {
    meter_.Charge(rates::kScanNode(nodes_[node].links.size()));
    for (const int index : nodes_[node].links) {
      const auto& [from, to, cost] = network_.links[index];
      visit(from == node ? Arc{from, to, cost.Slope(flows_[index]), kLink, index}
                         : Arc{to, from, -cost.Slope(flows_[index] - 1), kLink, index});
    }
    arcs_.ForEachFrom(node, visit);
  }

  // Dijkstra's algorithm, as far as the nearest node that is short. The links lead to them all.
  int FindDeficit(int source) {
    reached_.assign(1, source);
    heap_.assign(1, {0, source});
    nodes_[source].distance = 0;
    for (int found = -1;;) {
      std::ranges::pop_heap(heap_);
      const Cost distance = -heap_.back().first;
      const int node = heap_.back().second;
      heap_.pop_back();
      if (distance != nodes_[node].distance) continue;
      if (nodes_[node].surplus < 0) return node;
      ForEachArcFrom(node, [&](const Arc& arc) {
        Node& next = nodes_[arc.to];
        if (next.distance == kUnreached) reached_.push_back(arc.to);
        if (!Lower(next.distance, distance + Reduced(arc))) return;
        next.entry = arc;
        if (next.surplus < 0 && next.distance == distance) found = arc.to;
        heap_.emplace_back(-next.distance, arc.to);
        std::ranges::push_heap(heap_);
      });
      if (found >= 0) return found;
    }
  }

  void Augment(int source) {
    const int target = FindDeficit(source);
    const Cost length = nodes_[target].distance;
    for (const int node : reached_) {
      const Cost rise = length - std::exchange(nodes_[node].distance, kUnreached);
      if (rise <= 0) continue;
      nodes_[node].potential += rise;
      disturbed_.Push(node);
    }
    for (int node = target; node != source; node = nodes_[node].entry.from)
      Send(nodes_[node].entry);
    ++version_;
    // Potentials only rise, and the links keep them all near the sink's.
    if (const Cost shift = nodes_[FlowNetwork::kSink].potential; shift > kForbidden / 4) {
      for (Node& node : nodes_) node.potential -= shift;
    }
  }

  // At most what it costs to take the arc, and send the unit back. Among many nodes, only the first
  // step of the way back counts, which is enough to see that a full node can take no more.
  Cost CycleCost(const Arc& arc) {
    if (arc.from == arc.to) return arc.cost;
    if (network_.num_nodes > few_nodes_) return Reduced(arc) + ExitCost(arc.to);
    FindDistances();
    return Reduced(arc) + distances_[arc.to * nodes_.size() + arc.from];
  }

  Cost ExitCost(int from) {
    Node& node = nodes_[from];
    if (std::exchange(node.exit_version, version_) == version_) return node.exit;
    node.exit = kForbidden;
    ForEachArcFrom(from, [&](const Arc& arc) {
      if (arc.to != from) Lower(node.exit, Reduced(arc));
    });
    return node.exit;
  }

  void FindDistances() {
    if (std::exchange(distances_version_, version_) == version_) return;
    const size_t m = nodes_.size();
    distances_.assign(m * m, kForbidden);
    for (int from = 0; from < m; ++from) {
      ForEachArcFrom(from,
                     [&](const Arc& arc) { Lower(distances_[from * m + arc.to], Reduced(arc)); });
    }
    CloseDistances(distances_, m);
    meter_.Charge(m * m * m);
  }

  FlowNetwork network_;
  const Prices& prices_;
  Meter& meter_;
  int few_nodes_;
  ResidualArcs arcs_;
  std::vector<Node> nodes_;
  std::vector<int> flows_;  // By link.
  std::vector<Cost> paid_;  // By position: the price of the value that it holds.
  Wide total_;
  Queue unbalanced_;     // Nodes that may have a surplus.
  Queue disturbed_;      // Nodes whose values may have become costlier.
  int64_t version_ = 0;  // Counts the changes.

  std::vector<int> reached_;
  std::vector<std::pair<Cost, int>> heap_;  // Negated distances, and nodes.
  std::vector<Cost> distances_;
  int64_t distances_version_ = -1;
};

}  // namespace

std::unique_ptr<IncrementalMinimum> MakeIncrementalFlow(FlowNetwork network, const Prices& prices) {
  return std::make_unique<IncrementalFlow>(std::move(network), prices);
}

}  // namespace trailbound::internal
