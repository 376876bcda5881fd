#include "propagators/network/dag/layered_propagator.h"

#include <algorithm>
#include <utility>

#include "propagators/network/dag/incremental_paths.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

LayeredPropagator::LayeredPropagator(State& state, Definition definition, LayeredGraph graph)
    : GlobalPropagator(state, std::move(definition), CostClass::kDag),
      graph_(std::move(graph)),
      steps_(graph_, arity(), state.meter()),
      forward_{.costs = steps_.NewTable<true>(state.top())},
      backward_{.costs = steps_.NewTable<false>(state.top()), .frontier = arity()} {
  for (Table* table : {&forward_, &backward_}) {
    table->stamps.resize(arity() + 1);
    table->stale.assign(arity(), 1);
  }
}

std::unique_ptr<IncrementalMinimum> LayeredPropagator::MakeIncremental(const Prices& prices) const {
  return MakeIncrementalPaths(graph_, prices, state().top());
}

// Every path crosses every boundary, so the tables need only meet at one.
Cost LayeredPropagator::Minimum() {
  Invalidate();
  const int boundary = std::min(forward_.frontier, backward_.frontier);
  if (!Advance<false>(boundary)) return 0;
  return std::min(steps_.Meet(boundary, forward_.costs, backward_.costs) - projected(), kForbidden);
}

void LayeredPropagator::MinimumPerValue(int position, Cost* out) {
  Invalidate();
  if (!Advance<true>(position) || !Advance<false>(position + 1)) {
    for (const ValueIndex a : domain(position)) out[a] = 0;
    return;
  }
  const Cost* const through = steps_.Through(position, forward_.costs, backward_.costs);
  const int* const labels = &graph_.labels[offset(position)];
  for (const ValueIndex a : domain(position)) {
    const Cost cost = std::min(through[labels[a]], through[LayeredGraph::kAnyValue]);
    out[a] = std::min(cost - credit(position)[a] - projected(), kForbidden);
  }
  Charge(rates::kLayerMinima(graph_.layer(position).arcs.size(), domain(position).size()));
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
  Table& table = kForward ? forward_ : backward_;
  const int* const labels = &graph_.labels[offset(position)];
  const Cost* const credits = credit(position);
  const Cost* const reached = steps_.Cross<kForward>(position, table.costs, [&](auto offer) {
    for (const ValueIndex a : domain(position)) offer(labels[a], -credits[a]);
  });
  const int far = kForward ? position + 1 : position;
  const int size = steps_.width(far);
  Cost* const old = table.costs.data() + steps_.start(far);
  if (std::equal(reached, reached + size, old)) return false;
  trail().SaveOnce(table.stamps[far], old, size);
  std::copy_n(reached, size, old);
  return true;
}

}  // namespace trailbound::internal
