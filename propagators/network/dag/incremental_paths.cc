#include "propagators/network/dag/incremental_paths.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/queues.h"
#include "propagators/network/dag/layer_steps.h"
#include "propagators/network/summary_tree.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {
namespace {

class IncrementalPaths final : public IncrementalMinimum {
 public:
  IncrementalPaths(const LayeredGraph& graph, const Prices& prices, Cost top)
      : graph_(graph),
        prices_(prices),
        arity_(prices.arity()),
        steps_(graph, arity_, prices.meter()),
        forward_{steps_.NewTable<true>(top), Heap(arity_)},
        backward_{steps_.NewTable<false>(top), Heap(arity_)},
        shifts_(arity_),
        reduced_costs_(prices.offset(arity_)),
        costliest_(arity_, {}) {}

  void Update(int position) override {
    MarkStale<true>(position);
    MarkStale<false>(position);
  }

  Cost Minimum() override {
    if (!Advance<true>()) return kForbidden;
    return Saturate(total_shift_ + steps_.Meet(arity_, forward_.costs, backward_.costs));
  }

  Cost ReducedCost(int position, ValueIndex a) override {
    FindReducedCosts();
    return reduced_costs_[prices_.offset(position) + a];
  }

  void FindCostly(Cost limit, std::vector<int>& positions) override {
    FindReducedCosts();
    costliest_.Find([&](const Costliest& below) { return below.cost >= limit; },
                    [&](int position) { positions.push_back(position); });
  }

 private:
  struct Table {
    std::vector<Cost> costs;
    Heap stale;  // The layers to cross again, by their distance from the far end.
  };
  struct Costliest {
    Cost cost = 0;
    void Merge(const Costliest& left, const Costliest& right) {
      cost = std::max(left.cost, right.cost);
    }
  };

  template <bool kForward>
  void MarkStale(int position) {
    if (position < 0 || position >= arity_) return;
    (kForward ? forward_ : backward_).stale.Push(kForward ? arity_ - 1 - position : position);
    costliest_.Mark(position);
  }

  // False if no path is left. The table then waits at the layer that none crosses.
  template <bool kForward>
  bool Advance() {
    Heap& stale = (kForward ? forward_ : backward_).stale;
    while (!stale.empty() && !prices_.meter().Stopped()) {
      const int position = kForward ? arity_ - 1 - stale.Pop() : stale.Pop();
      if (Cross<kForward>(position)) continue;
      MarkStale<kForward>(position);
      return false;
    }
    return true;
  }

  template <bool kForward>
  bool Cross(int position) {
    std::vector<Cost>& table = (kForward ? forward_ : backward_).costs;
    const std::span<const Cost> prices = prices_[position];
    const int* const labels = &graph_.labels[prices_.offset(position)];
    const int far = kForward ? position + 1 : position;
    const std::span reached(steps_.Cross<kForward>(position, table,
                                                   [&](auto offer) {
                                                     for (size_t a = 0; a < prices.size(); ++a) {
                                                       if (prices[a] != Prices::kGone)
                                                         offer(labels[a], prices[a]);
                                                     }
                                                   }),
                            steps_.width(far));
    const Cost least = reached.empty() ? kNoPath : std::ranges::min(reached);
    if (least == kNoPath) return false;
    for (Cost& cost : reached) cost -= cost == kNoPath ? 0 : least;
    if (kForward) total_shift_ += least - std::exchange(shifts_[position], least);
    Cost* const old = table.data() + steps_.start(far);
    if (std::equal(reached.begin(), reached.end(), old)) return true;
    std::ranges::copy(reached, old);
    MarkStale<kForward>(kForward ? position + 1 : position - 1);
    return true;
  }

  void FindReducedCosts() {
    Advance<false>();
    costliest_.Root([&](int position, Costliest& leaf) { leaf.cost = PriceLayer(position); });
  }

  // Fills in the position's reduced costs, and returns the largest.
  Cost PriceLayer(int position) {
    const std::span<const Cost> prices = prices_[position];
    const int* const labels = &graph_.labels[prices_.offset(position)];
    const Cost* const through = steps_.Through(position, forward_.costs, backward_.costs);
    Cost* const reduced = &reduced_costs_[prices_.offset(position)];
    Cost least = INT64_MAX;
    for (size_t a = 0; a < prices.size(); ++a) {
      if (prices[a] == Prices::kGone) continue;
      reduced[a] = std::min(through[labels[a]], through[LayeredGraph::kAnyValue]) + prices[a];
      least = std::min(least, reduced[a]);
    }
    Cost most = 0;
    for (size_t a = 0; a < prices.size(); ++a) {
      if (prices[a] != Prices::kGone) most = std::max(most, reduced[a] -= least);
    }
    prices_.meter().Charge(
        rates::kLayerMinima(graph_.layer(position).arcs.size(), 2 * prices.size()));
    return most;
  }

  const LayeredGraph& graph_;
  const Prices& prices_;
  int arity_;
  LayerSteps steps_;
  Table forward_;
  Table backward_;
  std::vector<Cost> shifts_;  // By position: what was taken off the forward boundary after it.
  Wide total_shift_ = 0;
  std::vector<Cost> reduced_costs_;  // For each value of each position in turn.
  SummaryTree<Costliest> costliest_;
};

}  // namespace

std::unique_ptr<IncrementalMinimum> MakeIncrementalPaths(const LayeredGraph& graph,
                                                         const Prices& prices, Cost top) {
  return std::make_unique<IncrementalPaths>(graph, prices, top);
}

}  // namespace trailbound::internal
