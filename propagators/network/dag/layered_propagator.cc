#include "propagators/network/dag/layered_propagator.h"

#include <algorithm>
#include <utility>

#include "base/work_rates.h"
#include "propagators/network/dag/path_cost.h"

namespace trailbound::internal {

LayeredPropagator::LayeredPropagator(State& state, Definition definition, LayeredGraph graph)
    : GlobalPropagator(state, std::move(definition), CostClass::kDag),
      graph_(std::move(graph)),
      starts_{0, graph_.start_costs.size()} {
  for (int i = 0; i < arity(); ++i) {
    const LayeredGraph::Layer& layer = graph_.layer(i);
    starts_.push_back(starts_.back() + layer.num_targets);
    label_costs_.resize(std::max<size_t>(label_costs_.size(), layer.num_labels));
    reached_.resize(std::max<size_t>({reached_.size(), starts_[1], size_t(layer.num_targets)}));
  }
  for (Table* table : {&forward_, &backward_}) {
    table->costs.assign(starts_.back(), kNoPath);
    table->stamps.resize(arity() + 1);
    table->stale.assign(arity(), 1);
  }
  backward_.frontier = arity();

  const auto to_path_cost = [&](Cost cost) { return PathCostOrNone(cost, state.top()); };
  Cost* const first = forward_.costs.data();
  Cost* const last = backward_.costs.data() + starts_[arity()];
  std::transform(graph_.start_costs.begin(), graph_.start_costs.end(), first, to_path_cost);
  std::transform(graph_.final_costs.begin(), graph_.final_costs.end(), last, to_path_cost);
  TakeFreeArcs<true>(first);
  TakeFreeArcs<false>(last);
}

// Every path crosses every boundary, so the tables need only meet at one.
Cost LayeredPropagator::Minimum() {
  Invalidate();
  const int boundary = std::min(forward_.frontier, backward_.frontier);
  if (!Advance<false>(boundary)) return 0;
  Cost least = kNoPath;
  for (size_t q = starts_[boundary]; q < starts_[boundary + 1]; ++q) {
    least = std::min(least, forward_.costs[q] + backward_.costs[q]);
  }
  return std::min(least - projected(), kForbidden);
}

void LayeredPropagator::MinimumPerValue(int position, Cost* out) {
  Invalidate();
  if (!Advance<true>(position) || !Advance<false>(position + 1)) {
    for (const ValueIndex a : domain(position)) out[a] = 0;
    return;
  }
  const LayeredGraph::Layer& layer = graph_.layer(position);
  const Cost* const before = forward_.costs.data() + starts_[position];
  const Cost* const after = backward_.costs.data() + starts_[position + 1];
  Cost* const through = label_costs_.data();
  std::fill_n(through, layer.num_labels, kNoPath);
  for (const LayeredGraph::Arc& arc : layer.arcs) {
    through[arc.label] = std::min(through[arc.label], before[arc.from] + arc.cost + after[arc.to]);
  }
  const int* const labels = &graph_.labels[offset(position)];
  for (const ValueIndex a : domain(position)) {
    const Cost cost = std::min(through[labels[a]], through[LayeredGraph::kAnyValue]);
    out[a] = std::min(cost - credit(position)[a] - projected(), kForbidden);
  }
  Charge(rates::kLayerMinima(layer.arcs.size(), domain(position).size()));
}

void LayeredPropagator::Invalidate() {
  TakeStale([this](int position) {
    MarkStale(forward_, position);
    MarkStale(backward_, position);
    if (position < forward_.frontier) trail().Set(forward_.frontier, position);
    if (position >= backward_.frontier) trail().Set(backward_.frontier, position + 1);
  });
}

void LayeredPropagator::MarkStale(Table& table, int position) {
  if (table.stale[position] == 0) trail().Set(table.stale[position], 1);
}

// Makes the table right as far as `boundary`. False if the meter stopped it.
template <bool kForward>
bool LayeredPropagator::Advance(int boundary) {
  constexpr int kStep = kForward ? 1 : -1;
  Table& table = kForward ? forward_ : backward_;
  if ((boundary - table.frontier) * kStep <= 0) return true;
  trail().Save(&table.frontier);
  for (; table.frontier != boundary; table.frontier += kStep) {
    const int position = kForward ? table.frontier : table.frontier - 1;
    if (table.stale[position] == 0) continue;
    if (state().meter().Stopped()) return false;
    trail().Set(table.stale[position], 0);
    const int next = position + kStep;
    if (Cross<kForward>(position) && next >= 0 && next < arity()) MarkStale(table, next);
  }
  return true;
}

// Computes the boundary on the far side of a position, and tells whether it changed.
template <bool kForward>
bool LayeredPropagator::Cross(int position) {
  const LayeredGraph::Layer& layer = graph_.layer(position);
  Cost* const prices = label_costs_.data();
  std::fill_n(prices, layer.num_labels, kNoPath);
  const int* const labels = &graph_.labels[offset(position)];
  const Cost* const credits = credit(position);
  Cost least = kNoPath;
  for (const ValueIndex a : domain(position)) {
    prices[labels[a]] = std::min(prices[labels[a]], -credits[a]);
    least = std::min(least, -credits[a]);
  }
  prices[LayeredGraph::kAnyValue] = least;

  Table& table = kForward ? forward_ : backward_;
  const int far = kForward ? position + 1 : position;
  const int size = width(far);
  const Cost* const near = table.costs.data() + starts_[kForward ? position : position + 1];
  Cost* const reached = reached_.data();
  std::fill_n(reached, size, kNoPath);
  for (const LayeredGraph::Arc& arc : layer.arcs) {
    Cost& cost = reached[kForward ? arc.to : arc.from];
    cost = std::min(cost, near[kForward ? arc.from : arc.to] + arc.cost + prices[arc.label]);
  }
  for (int q = 0; q < size; ++q) reached[q] = PathCost(reached[q]);
  TakeFreeArcs<kForward>(reached);
  Charge(rates::kAdvanceLayer(layer.arcs.size() + size + domain(position).size()));

  Cost* const old = table.costs.data() + starts_[far];
  if (std::equal(reached, reached + size, old)) return false;
  trail().SaveOnce(table.stamps[far], old, size);
  std::copy_n(reached, size, old);
  return true;
}

template <bool kForward>
void LayeredPropagator::TakeFreeArcs(Cost* costs) {
  const std::vector<LayeredGraph::Arc>& arcs = graph_.free_arcs;
  for (bool changed = !arcs.empty(); changed;) {
    changed = false;
    for (size_t k = 0; k < arcs.size(); ++k) {
      const LayeredGraph::Arc& arc = arcs[kForward ? k : arcs.size() - 1 - k];
      const Cost cost = PathCost(costs[kForward ? arc.from : arc.to] + arc.cost);
      Cost& best = costs[kForward ? arc.to : arc.from];
      changed |= cost < best;
      best = std::min(best, cost);
    }
    Charge(rates::kFreeArcs(arcs.size()));
  }
}

}  // namespace trailbound::internal
