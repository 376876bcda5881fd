#include "propagators/network/flow/flow_network.h"

#include <algorithm>
#include <utility>
#include <variant>

namespace trailbound::internal {
namespace {

constexpr int kSink = FlowNetwork::kSink;

// The symbols that some value has get the nodes from 1 on. A hub, if there is one, comes last.
class FlowBuilder {
 public:
  FlowBuilder(const Function& function, const State& state, Cost cap)
      : arity_(function.arity()), cap_(cap) {
    for (int i = 0; i < arity_; ++i) {
      for (ValueIndex a = 0; a < state.domain(function.scope[i]).capacity(); ++a) {
        network_.nodes.push_back(function.SymbolAt(i, a));
      }
    }
    symbols_ = network_.nodes;
    std::sort(symbols_.begin(), symbols_.end());
    symbols_.erase(std::unique(symbols_.begin(), symbols_.end()), symbols_.end());
    network_.num_nodes = num_symbols() + 1;
    network_.num_suppliers = arity_;
    most_.resize(network_.num_nodes);
    for (int& node : network_.nodes) {
      node = NodeOf(node);
      most_[node] = std::min(most_[node] + 1, arity_);
    }
  }

  FlowNetwork Finish() { return std::move(network_); }

  void Add(const Cardinality& form) {
    std::vector<std::vector<const CountRange*>> ranges(network_.num_nodes);
    for (const CountRange& range : form.ranges) ranges[NodeOf(range.symbol)].push_back(&range);
    const auto cost_at = [&](int node, int count) {
      Wide cost = Wide{form.pair_cost} * (int64_t{count} * (count - 1) / 2);
      for (const CountRange* range : ranges[node]) {
        cost += Wide{range->shortage} * std::max(0, range->low - count) +
                Wide{range->excess} * std::max(0, count - range->high);
      }
      return cost;
    };
    Wide constant = cost_at(kSink, 0);
    for (int node = 1; node <= num_symbols(); ++node) {
      std::vector<Wide> slopes(most_[node]);
      for (int k = 0; k < most_[node]; ++k) slopes[k] = cost_at(node, k + 1) - cost_at(node, k);
      Link(node, kSink, 0, slopes);
      constant += cost_at(node, network_.links.back().cost.argmin());
    }
    network_.constant = Saturate(constant);
  }

  // A unit in excess pays to reach the hub, and from there makes up a shortage for nothing. The
  // shortage that is left is drawn from the sink, and pays then.
  void Add(const CardinalityVar& form) {
    std::vector<CountRange> ranges(network_.num_nodes, {.high = arity_});
    int64_t out_of_reach = 0;
    for (CountRange range : form.ranges) {
      const int node = NodeOf(range.symbol);
      // A count that is too low and too high at once is no flow. Only its shortage is kept.
      network_.exact &= range.low <= range.high;
      out_of_reach += std::max(0, range.low - most_[node]);
      range.low = std::min(range.low, most_[node]);
      range.high = std::max(range.low, range.high);
      ranges[node] = range;
    }
    const int hub = network_.num_nodes++;
    for (int node = 1; node <= num_symbols(); ++node) {
      const int low = ranges[node].low;
      std::vector<Wide> slopes(std::min(ranges[node].high, most_[node]) - low + 2);
      slopes.front() = -form.weight;
      slopes.back() = ranges[node].high < most_[node] ? form.weight : 0;
      Link(node, kSink, low - 1, slopes);
      Link(node, hub, -1, {0, form.weight});
    }
    AddDemand(hub, out_of_reach, form.weight);
  }

  void Add(const Same& form) {
    network_.num_suppliers = arity_ / 2;
    for (int node = 1; node <= num_symbols(); ++node) Link(node, kSink, -1, {0, form.weight});
  }

  // One unit from each symbol in use reaches the hub for nothing.
  void Add(const DistinctCount& form) {
    const int hub = network_.num_nodes++;
    for (int node = 1; node <= num_symbols(); ++node) {
      Link(node, kSink, -1, {-form.weight, 0});
      Link(node, hub, 0, {0, form.weight});
    }
    AddDemand(hub, form.low, form.weight);
  }

 private:
  int num_symbols() const { return static_cast<int>(symbols_.size()); }

  // The sink stands for the symbols that no value has.
  int NodeOf(Symbol symbol) const {
    const auto found = std::lower_bound(symbols_.begin(), symbols_.end(), symbol);
    if (found == symbols_.end() || *found != symbol) return kSink;
    return static_cast<int>(found - symbols_.begin()) + 1;
  }

  void Link(int from, int to, int first, const std::vector<Wide>& slopes) {
    network_.links.push_back({from, to, ConvexCost(first, slopes, cap_)});
  }

  // Each unit by which the hub sends the sink less than `demand` costs `weight`.
  void AddDemand(int hub, int64_t demand, Cost weight) {
    const int reachable = static_cast<int>(std::min<int64_t>(demand, arity_));
    network_.constant = SaturatingMultiply(weight, demand - reachable);
    Link(hub, kSink, reachable - 1, {-weight, 0});
  }

  int arity_;
  Cost cap_;
  FlowNetwork network_;
  std::vector<Symbol> symbols_;
  std::vector<int> most_;  // By node: at least its largest count.
};

}  // namespace

FlowNetwork BuildFlowNetwork(const Function& function, const State& state, Cost cap) {
  FlowBuilder builder(function, state, cap);
  const auto add = [&](const auto* form) {
    if (form != nullptr) builder.Add(*form);
  };
  add(std::get_if<Cardinality>(&function.form));
  add(std::get_if<CardinalityVar>(&function.form));
  add(std::get_if<Same>(&function.form));
  add(std::get_if<DistinctCount>(&function.form));
  return builder.Finish();
}

}  // namespace trailbound::internal
