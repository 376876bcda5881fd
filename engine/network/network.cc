// Building a network, its levels, and reading it. The loop is in propagate.cc.
#include "engine/network/network.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

Network::Network(std::span<const int> sizes, const NetworkSettings& settings, Meter& meter)
    : state_(sizes, settings.top, settings.dac_order, meter),
      graph_(state_.num_variables()),
      binaries_(BinaryTables::Create(state_, graph_, settings.instruction_set)),
      gains_(state_.num_variables()),
      binary_consistency_(settings.binary_consistency),
      granularity_(settings.granularity),
      by_rank_(sizes.size()),
      eliminated_(sizes.size()),
      binary_counts_(meter.statistics().propagators["binary_table"]),
      existential_counts_(meter.statistics().propagators["existential_support"]),
      arc_queue_(state_.num_variables()),
      directional_queue_(state_.num_variables()),
      existential_queue_(state_.num_variables()) {
  for (VarId x = 0; x < state_.num_variables(); ++x) by_rank_[state_.rank(x)] = x;
  SetUpperBound(settings.top);
}

void Network::AddConstant(Cost cost) { failed_at_root_ = failed_at_root_ || !state_.RaiseC0(cost); }

void Network::AddUnary(VarId x, std::span<const Cost> costs) {
  failed_at_root_ = failed_at_root_ || !state_.AddUnary(x, [&](ValueIndex a) { return costs[a]; });
}

void Network::AddBinary(VarId x, VarId y, const std::shared_ptr<const Table>& table) {
  binaries_->Add(x, y, table);
}

void Network::Add(std::unique_ptr<Propagator> propagator, Consistency consistency) {
  TB_CHECK(level() == 0);
  PropagatorCounts& counts = state_.meter().statistics().propagators[propagator->kind()];
  Queue& queue = function_queues_[static_cast<int>(propagator->cost_class())];
  const int index = graph_.Add(std::move(propagator), consistency);
  FunctionNode& node = graph_.function(index);
  node.counts = &counts;
  if (node.propagator->follows_costs()) {
    has_followers_ = true;
    node.account = gains_.Open(node.propagator->scope());
    for (const VarId x : node.propagator->scope()) state_.FollowCosts(x);
  }
  queue.Reserve(index + 1);
  queue.Push(index);
  if (consistency == Consistency::kStrongZeroInverse) bound_watchers_.push_back(index);
  if (consistency == Consistency::kExistential) {
    has_existential_functions_ = true;
    provider_marks_.resize(state_.num_variables());
  }
}

void Network::SetRelaxation(std::unique_ptr<Relaxation> relaxation) {
  relaxation_ = std::move(relaxation);
  relaxation_counts_ = &state_.meter().statistics().propagators["network_lp"];
}

void Network::Push() {
  state_.trail().Push();
  graph_.Push();
}

void Network::Pop() {
  TB_CHECK(level() > 0);
  ClearQueues();
  graph_.Pop();
  state_.trail().Pop();
}

// A total below `bound` is at most the multiple of the granularity before it.
void Network::SetUpperBound(Cost bound) {
  bound = std::min(bound, state_.top());
  state_.set_upper_bound(bound <= 0 ? 0 : (bound - 1) / granularity_ * granularity_ + 1);
}

Cost Network::LowerBound() const {
  const Cost bound = std::max(state_.c0(), relaxed_bound_);
  return granularity_ == 1 ? bound : (bound + granularity_ - 1) / granularity_ * granularity_;
}

Cost Network::BoundWith(VarId x, ValueIndex a) const {
  Cost above = state_.unary(x)[a];
  if (!has_followers_ || state_.HasEvents()) return state_.c0() + above;
  for (const auto [function, position] : graph_.watchers(x)) {
    const FunctionNode& node = graph_.function(function);
    if (node.attached) above = std::max(above, node.propagator->GainWith(position, a));
  }
  return state_.c0() + above;
}

ValueIndex Network::BestValue(VarId x) const {
  ValueIndex best = state_.support(x);
  if (!has_followers_) return best;
  Cost least = BoundWith(x, best);
  for (const ValueIndex a : state_.domain(x)) {
    if (Lower(least, BoundWith(x, a))) best = a;
  }
  return best;
}

// An eliminated variable's edges and unary costs stand as they were, and its neighbours were fixed
// or eliminated after it.
Assignment Network::CurrentAssignment() const {
  Assignment assignment(state_.num_variables());
  for (VarId x = 0; x < state_.num_variables(); ++x) assignment[x] = state_.support(x);
  for (int i = num_eliminated_; i-- > 0;) {
    const VarId x = eliminated_[i];
    Cost best = INT64_MAX;
    for (const ValueIndex a : state_.domain(x)) {
      Cost cost = state_.unary(x)[a];
      for (const Arc* arc : graph_.arcs(x)) {
        cost += binaries_->CurrentCost(*arc, a, assignment[arc->other]);
      }
      if (cost < best) assignment[x] = a;
      best = std::min(best, cost);
    }
  }
  return assignment;
}

}  // namespace trailbound::internal
