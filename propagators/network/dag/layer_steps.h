// The steps of the dynamic program on a LayeredGraph. A boundary is the states between two layers,
// with the cost of the cheapest path from one end of the graph to each.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYER_STEPS_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYER_STEPS_H_

#include <algorithm>
#include <vector>

#include "base/meter.h"
#include "propagators/network/dag/layered_graph.h"
#include "propagators/network/dag/path_cost.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

class LayerSteps {
 public:
  // The arguments outlive this.
  LayerSteps(const LayeredGraph& graph, int arity, Meter& meter)
      : graph_(graph), meter_(meter), starts_{0, graph.start_costs.size()} {
    for (int i = 0; i < arity; ++i) {
      const LayeredGraph::Layer& layer = graph.layer(i);
      starts_.push_back(starts_.back() + layer.num_targets);
      label_costs_.resize(std::max<size_t>(label_costs_.size(), layer.num_labels));
      reached_.resize(std::max<size_t>({reached_.size(), starts_[1], size_t(layer.num_targets)}));
    }
  }

  // A table holds every boundary in turn. Boundary i comes before position i.
  size_t start(int boundary) const { return starts_[boundary]; }
  int width(int boundary) const { return starts_[boundary + 1] - starts_[boundary]; }

  // A table in which only the first boundary in that direction is known.
  template <bool kForward>
  std::vector<Cost> NewTable(Cost top) {
    std::vector<Cost> table(starts_.back(), kNoPath);
    Cost* const end = table.data() + (kForward ? 0 : starts_[starts_.size() - 2]);
    std::ranges::transform(kForward ? graph_.start_costs : graph_.final_costs, end,
                           [&](Cost cost) { return PathCostOrNone(cost, top); });
    TakeFreeArcs<kForward>(end);
    return table;
  }

  // The boundary on the far side of a position, until the next call. list(offer) calls
  // offer(label, price) on each value that is left there.
  template <bool kForward, typename List>
  Cost* Cross(int position, const std::vector<Cost>& table, List list) {
    const LayeredGraph::Layer& layer = graph_.layer(position);
    Cost* const prices = label_costs_.data();
    std::fill_n(prices, layer.num_labels, kNoPath);
    Cost least = kNoPath;
    int num_values = 0;
    list([&](int label, Cost price) {
      prices[label] = std::min(prices[label], price);
      least = std::min(least, price);
      ++num_values;
    });
    prices[LayeredGraph::kAnyValue] = least;

    const int size = width(kForward ? position + 1 : position);
    const Cost* const near = table.data() + start(kForward ? position : position + 1);
    Cost* const reached = reached_.data();
    std::fill_n(reached, size, kNoPath);
    for (const LayeredGraph::Arc& arc : layer.arcs) {
      Cost& cost = reached[kForward ? arc.to : arc.from];
      cost = std::min(cost, near[kForward ? arc.from : arc.to] + arc.cost + prices[arc.label]);
    }
    for (int q = 0; q < size; ++q) reached[q] = PathCost(reached[q]);
    TakeFreeArcs<kForward>(reached);
    meter_.Charge(rates::kAdvanceLayer(layer.arcs.size() + size + num_values));
    return reached;
  }

  // By label, until the next call: the cheapest path that reads it at the position, but for its
  // price. A value may take that of its own label, or of kAnyValue.
  const Cost* Through(int position, const std::vector<Cost>& forward,
                      const std::vector<Cost>& backward) {
    const LayeredGraph::Layer& layer = graph_.layer(position);
    const Cost* const before = forward.data() + start(position);
    const Cost* const after = backward.data() + start(position + 1);
    Cost* const through = label_costs_.data();
    std::fill_n(through, layer.num_labels, kNoPath);
    for (const LayeredGraph::Arc& arc : layer.arcs) {
      through[arc.label] =
          std::min(through[arc.label], before[arc.from] + arc.cost + after[arc.to]);
    }
    return through;
  }

  // The cheapest path of all, from a boundary at which both tables are right.
  Cost Meet(int boundary, const std::vector<Cost>& forward,
            const std::vector<Cost>& backward) const {
    Cost least = kNoPath;
    for (size_t q = start(boundary); q < start(boundary + 1); ++q) {
      least = std::min(least, forward[q] + backward[q]);
    }
    return least;
  }

 private:
  template <bool kForward>
  void TakeFreeArcs(Cost* costs) {
    const std::vector<LayeredGraph::Arc>& arcs = graph_.free_arcs;
    for (bool changed = !arcs.empty(); changed;) {
      changed = false;
      for (size_t k = 0; k < arcs.size(); ++k) {
        const LayeredGraph::Arc& arc = arcs[kForward ? k : arcs.size() - 1 - k];
        const Cost cost = PathCost(costs[kForward ? arc.from : arc.to] + arc.cost);
        changed |= Lower(costs[kForward ? arc.to : arc.from], cost);
      }
      meter_.Charge(rates::kFreeArcs(arcs.size()));
    }
  }

  const LayeredGraph& graph_;
  Meter& meter_;
  std::vector<size_t> starts_;
  std::vector<Cost> label_costs_;
  std::vector<Cost> reached_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_LAYER_STEPS_H_
