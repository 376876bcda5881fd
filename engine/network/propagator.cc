#include "engine/network/propagator.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/network/costs/enforce.h"

namespace trailbound::internal {

Propagator::Propagator(State& state, std::vector<VarId> scope, CostClass cost_class)
    : state_(state),
      scope_(std::move(scope)),
      dac_positions_(scope_.size()),
      offsets_(1, 0),
      delta_stamps_(scope_.size()),
      changed_((scope_.size() + 63) / 64),
      cap_((Cost{1} << 58) / (arity() + 1) / (arity() + 1)),
      cost_class_(cost_class) {
  std::iota(dac_positions_.begin(), dac_positions_.end(), 0);
  std::sort(dac_positions_.begin(), dac_positions_.end(),
            [&](int i, int j) { return state.rank(scope_[i]) < state.rank(scope_[j]); });
  int largest = 0;
  for (int i = 0; i < arity(); ++i) {
    offsets_.push_back(offsets_.back() + domain(i).capacity());
    largest = std::max(largest, domain(i).capacity());
    MarkChanged(i);
  }
  deltas_.resize(offsets_.back());
  scratch_.resize(largest);
}

bool Propagator::Enforce(Consistency consistency) {
  switch (consistency) {
    case Consistency::kNode:
      return true;
    case Consistency::kZeroInverse:
      return ProjectToC0(Minimum());
    case Consistency::kStrongZeroInverse:
      return EnforceStrongZeroInverse(*this);
    case Consistency::kArc:
      return FindSupports(*this);
    default:
      return FindFullSupports(*this);
  }
}

Cost* Propagator::MutableDelta(int position) {
  Cost* const deltas = &deltas_[offsets_[position]];
  if (trail().Claim(delta_stamps_[position])) {
    for (const ValueIndex a : domain(position)) trail().Save(deltas + a);
  }
  MarkChanged(position);
  return deltas;
}

bool Propagator::Project(int position, const Cost* amounts) {
  const SparseSet& values = domain(position);
  if (std::all_of(values.begin(), values.end(), [&](ValueIndex a) { return amounts[a] == 0; })) {
    return true;
  }
  Cost* const deltas = MutableDelta(position);
  const Cost* const costs = unary(position);
  const Cost gap = state_.gap();
  return state_.AddUnary(scope_[position], [&](ValueIndex a) {
    if (costs[a] + amounts[a] >= gap) return gap;  // The value goes, so its delta is of no use.
    const Cost amount = std::min(amounts[a], cap_ - deltas[a]);
    TB_CHECK_HOT(costs[a] + amount >= 0 && deltas[a] + amount >= -cap_);
    deltas[a] += amount;
    return amount;
  });
}

bool Propagator::ProjectToC0(Cost amount) {
  if (amount <= 0) return true;
  if (amount >= state_.gap()) return false;
  amount = std::min(amount, cap_ - projected_);
  trail().Set(projected_, projected_ + amount);
  return state_.RaiseC0(amount);
}

bool Propagator::CanExtend(int position) const {
  const Cost* const deltas = delta(position);
  const Cost* const costs = unary(position);
  return std::all_of(domain(position).begin(), domain(position).end(),
                     [&](ValueIndex a) { return deltas[a] - costs[a] >= -cap_; });
}

void Propagator::Lend(int position) {
  if (state_.max_unary(scope_[position]) == 0) return;
  Cost* const deltas = MutableDelta(position);
  const Cost* const costs = unary(position);
  for (const ValueIndex a : domain(position)) deltas[a] -= costs[a];
}

void Propagator::Repay(int position) {
  if (state_.max_unary(scope_[position]) == 0) return;
  Cost* const deltas = MutableDelta(position);
  const Cost* const costs = unary(position);
  for (const ValueIndex a : domain(position)) deltas[a] += costs[a];
}

}  // namespace trailbound::internal
