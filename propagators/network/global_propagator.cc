#include "propagators/network/global_propagator.h"

#include <algorithm>

#include "engine/network/tuning.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

GlobalPropagator::GlobalPropagator(State& state, Definition definition, CostClass cost_class)
    : Propagator(state, std::move(definition.scope), cost_class),
      cost_(std::move(definition.cost)),
      credits_(delta(0)) {}

void GlobalPropagator::EnablePooling() {
  pooled_credits_.resize(offset(arity()));
  shares_.resize(offset(arity()));
  if (arity() < Param<"engine.wide_arity">(state().meter())) return;
  incremental_ = MakeIncremental(prices_.emplace(*this));
  if (incremental_ == nullptr) prices_.reset();
}

bool GlobalPropagator::Enforce(Consistency consistency) {
  gain_ = 0;
  if (pooled_credits_.empty() || consistency < Consistency::kFullDirectional) {
    return Propagator::Enforce(consistency);
  }
  return incremental_ != nullptr ? EnforceWide() : PooledMove();
}

bool GlobalPropagator::EnforceWide() {
  ReadPrices();
  if (num_changes_ == 0 && state().upper_bound() == upper_bound_) return true;
  const double share = Param<"pooling.wide_share">(state().meter());
  if (static_cast<double>(num_changes_) < share * arity()) {
    const Cost minimum = incremental_->Minimum();
    if (state().meter().Stopped()) return true;
    const Cost gain = minimum - projected();
    const Cost gap = state().gap();
    if (minimum >= kForbidden || gain >= gap) return false;
    if (static_cast<double>(gain) <= share * static_cast<double>(gap)) {
      gain_ = std::max<Cost>(gain, 0);
      return RemoveCostly(gap - gain);
    }
  }
  trail().Set(num_changes_, 0);
  return PooledMove();
}

// The subclass and the prices take the same marks, so each starts afresh after the other.
void GlobalPropagator::ReadPrices() {
  if (saw_pool_ == 0) {
    trail().Set(saw_pool_, 1);
    for (int i = 0; i < arity(); ++i) MarkChanged(i);
  }
  prices_->Read();
  for (const int position : prices_->restored()) incremental_->Update(position);
  for (const int position : prices_->changed()) incremental_->Update(position);
  if (prices_->changed().empty()) return;
  trail().Set(num_changes_, num_changes_ + std::ssize(prices_->changed()));
}

bool GlobalPropagator::RemoveCostly(Cost limit) {
  costly_.clear();
  incremental_->FindCostly(limit, costly_);
  if (state().meter().Stopped()) return true;
  return std::ranges::all_of(costly_, [&](int i) {
    return RemoveIf(i, [&](ValueIndex a) { return incremental_->ReducedCost(i, a) >= limit; });
  });
}

Cost GlobalPropagator::GainWith(int position, ValueIndex a) {
  if (incremental_ == nullptr || state().meter().Stopped()) return 0;
  ReadPrices();
  const Cost minimum = incremental_->Minimum();
  if (state().meter().Stopped()) return 0;
  if (minimum >= kForbidden) return kForbidden;
  const Cost reduced = incremental_->ReducedCost(position, a);
  return state().meter().Stopped() ? 0 : Saturate(Wide{minimum} + reduced - projected());
}

bool GlobalPropagator::MoveShares(Cost minimum) {
  const Cost limit = state().gap() - minimum;
  return !Pool() || !WorthMoving(minimum) || !SharesFit(limit) || Move(minimum, limit);
}

bool GlobalPropagator::PooledMove() {
  // Costs too large for the deltas leave only the moves that extend nothing.
  if (!Pool()) return Propagator::Enforce(Consistency::kArc);

  credits_ = pooled_credits_.data();
  const Cost minimum = Minimum();
  const Cost limit = state().gap() - minimum;  // A share of this or more removes its value.
  const bool moves = limit > 0 && WorthMoving(minimum);
  if (moves) {
    hidden_cost_ = 0;
    Share(minimum);
  }
  credits_ = delta(0);

  if (!moves || state().meter().Stopped()) return limit > 0;
  return SharesFit(limit) ? Move(minimum, limit) : Propagator::Enforce(Consistency::kArc);
}

bool GlobalPropagator::Pool() {
  int64_t num_values = 0;
  for (int i = 0; i < arity(); ++i) {
    const Cost* const deltas = delta(i);
    const Cost* const costs = unary(i);
    Cost* const credits = &pooled_credits_[offset(i)];
    Cost least = 0;
    for (const ValueIndex a : domain(i)) {
      credits[a] = deltas[a] - costs[a];
      least = std::min(least, credits[a]);
    }
    if (least < -cap()) return false;
    num_values += domain(i).size();
  }
  Charge(rates::kPool(num_values));
  if (trail().Claim(stamp_) || num_values != num_values_ || state().upper_bound() != upper_bound_) {
    moves_ = idle_moves_ = 0;
  }
  upper_bound_ = state().upper_bound();
  num_values_ = num_values;
  stale_begin_ = 0;
  stale_end_ = arity();
  if (saw_pool_ == 0) trail().Set(saw_pool_, 1);
  return true;
}

// Moves that leave c0 as it is can prepare others that raise it, but could go on for ever. So could
// tiny gains on large costs, in effect.
bool GlobalPropagator::WorthMoving(Cost minimum) {
  if (minimum < 0 || state().meter().Stopped()) return false;
  return minimum == 0 ? ++idle_moves_ <= Param<"pooling.max_idle_moves">(state().meter())
                      : ++moves_ <= Param<"pooling.max_moves">(state().meter());
}

void GlobalPropagator::Share(Cost minimum) {
  const Cost limit = state().gap() - minimum;
  int takers = 0;
  for (int i = 0; i < arity(); ++i) takers += IsFixed(i) ? 0 : 1;
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    Cost* const share = shares(i);
    Cost* const credits = &pooled_credits_[offset(i)];
    MinimumPerValue(i, share);
    const bool last = --takers == 0;
    for (const ValueIndex a : domain(i)) {
      share[a] = std::max<Cost>(0, share[a] - minimum);
      if (Reaches(share[a], limit)) continue;
      share[a] = std::min(last ? share[a] : (share[a] + 1) / 2, cap() - credits[a]);
      credits[a] += share[a];
    }
    stale_begin_ = i;
    stale_end_ = i + 1;
  }
}

bool GlobalPropagator::SharesFit(Cost limit) const {
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const Cost* const deltas = delta(i);
    const Cost* const costs = unary(i);
    const Cost* const share = &shares_[offset(i)];
    for (const ValueIndex a : domain(i)) {
      if (share[a] < limit && deltas[a] - costs[a] + share[a] > cap()) return false;
    }
  }
  return true;
}

// Current costs may be negative between the projections, but not after the last.
bool GlobalPropagator::Move(Cost minimum, Cost limit) {
  Cost* const amounts = scratch();
  for (int i = 0; i < arity(); ++i) {
    if (IsFixed(i)) continue;
    const Cost* const costs = unary(i);
    const Cost* const share = shares(i);
    bool changes = false;
    bool removes = false;
    for (const ValueIndex a : domain(i)) {
      amounts[a] = share[a] < limit ? share[a] - costs[a] : 0;
      changes |= amounts[a] != 0;
      removes |= share[a] >= limit;
    }
    if (changes && !Project(i, amounts)) return false;
    if (removes && !RemoveIf(i, [&](ValueIndex a) { return share[a] >= limit; })) return false;
  }
  return minimum == 0 || ProjectToC0(minimum);
}

}  // namespace trailbound::internal
