// The values that the positions of a FlowNetwork hold, and the arcs that changing one makes: each
// moves a unit between two nodes, at the difference of the two prices.
//
// Where nodes are few, thousands of arcs join each pair. The graph is then contracted: a tree over
// blocks of positions keeps each pair's cheapest and costliest arc. Otherwise each node lists its
// values, and those are scanned.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_RESIDUAL_ARCS_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_RESIDUAL_ARCS_H_

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "propagators/network/flow/flow_network.h"
#include "propagators/network/prices.h"
#include "propagators/network/summary_tree.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

class ResidualArcs {
 public:
  struct Arc {
    int from = 0;
    int to = 0;
    Cost cost = 0;
    int position = 0;
    int value = 0;
  };

  // The arguments outlive this. A network of at most `few_nodes` is always contracted.
  ResidualArcs(const FlowNetwork& network, const Prices& prices, int few_nodes);

  bool is_contracted() const { return tree_.has_value(); }
  int Sign(int position) const { return position < network_.num_suppliers ? 1 : -1; }
  int NodeOf(int position, int a) const { return network_.nodes[prices_.offset(position) + a]; }
  // Negative before the first Hold().
  int held(int position) const { return held_[position]; }
  // Also after the position's prices have changed.
  void Hold(int position, int a) {
    held_[position] = a;
    if (tree_) tree_->Mark(position / block_size_);
  }

  // To a value that is left.
  Arc ArcTo(int position, int a) const {
    const int old = held_[position];
    Arc arc = {NodeOf(position, old), NodeOf(position, a),
               prices_[position][a] - prices_[position][old], position, a};
    if (Sign(position) < 0) std::swap(arc.from, arc.to);
    return arc;
  }

  // Calls visit(arc) on those that leave the node, or at least on the cheapest to each other node.
  template <typename Visit>
  void ForEachFrom(int node, Visit visit) {
    if (tree_) {
      const Pair* const row = &Root().pairs[node * network_.num_nodes];
      for (int to = 0; to < network_.num_nodes; ++to) {
        if (row[to].least != kNoArc)
          visit(Arc{node, to, row[to].least, row[to].position, row[to].value});
      }
      return prices_.meter().Charge(rates::kScanNode(network_.num_nodes));
    }
    prices_.meter().Charge(rates::kScanNode(values_[node].size()));
    for (const auto& [position, a] : values_[node]) {
      if (Sign(position) > 0 && held_[position] == a) ForEachOf(position, visit);
      if (Sign(position) < 0 && IsOpen(position, a)) visit(ArcTo(position, a));
    }
  }

  // If it is not contracted: the same, on each arc to a value of the node.
  template <typename Visit>
  void ForEachTaking(int node, Visit visit) const {
    prices_.meter().Charge(rates::kScanNode(values_[node].size()));
    for (const auto& [position, a] : values_[node]) {
      if (IsOpen(position, a)) visit(ArcTo(position, a));
    }
  }

  // If it is: appends the positions with an arc from `from` to `to` that costs `limit` or more.
  void FindCostly(int from, int to, Cost limit, std::vector<int>& positions);

 private:
  static constexpr Cost kNoArc = INT64_MAX;

  struct Pair {
    Cost least = kNoArc;
    Cost most = -kNoArc;
    int position = 0;  // Of the cheapest arc.
    int value = 0;
  };
  struct Block {
    std::vector<Pair> pairs;  // By `from`, then `to`.
    void Merge(const Block& left, const Block& right);
  };

  bool IsOpen(int position, int a) const {
    return a != held_[position] && prices_[position][a] != Prices::kGone;
  }
  template <typename Visit>
  void ForEachOf(int position, Visit& visit) const {
    const int size = static_cast<int>(prices_[position].size());
    prices_.meter().Charge(rates::kScanNode(size));
    for (int a = 0; a < size; ++a) {
      if (IsOpen(position, a)) visit(ArcTo(position, a));
    }
  }
  template <typename Visit>
  void ForEachIn(int block, Visit visit) const;
  const Block& Root();

  const FlowNetwork& network_;
  const Prices& prices_;
  std::vector<int> held_;
  int block_size_ = 0;
  std::optional<SummaryTree<Block>> tree_;
  std::vector<std::vector<std::pair<int, int>>> values_;  // By node: positions and their values.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_RESIDUAL_ARCS_H_
