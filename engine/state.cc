#include "engine/state.h"

#include <numeric>

namespace trailbound::internal {

State::State(std::span<const int> sizes, Cost top, std::span<const VarId> dac_order, Meter& meter)
    : meter_(meter),
      unary_costs_(std::accumulate(sizes.begin(), sizes.end(), size_t{0})),
      future_(static_cast<int>(sizes.size())),
      touched_(static_cast<int>(sizes.size())),
      top_(top),
      upper_bound_(top) {
  const int n = static_cast<int>(sizes.size());
  variables_.reserve(n);
  Cost* costs = unary_costs_.data();
  for (VarId x = 0; x < n; costs += sizes[x++]) {
    variables_.push_back({.domain = SparseSet(sizes[x]), .unary = costs, .rank = x});
    max_domain_size_ = std::max(max_domain_size_, sizes[x]);
    Notify(x, kValueRemoved | kZeroLost | kSupportMoved);
    if (sizes[x] > 1) continue;
    future_.Remove(trail_, x);
    Notify(x, kVariableFixed);
  }
  for (int i = 0; i < dac_order.size(); ++i) variables_[dac_order[i]].rank = i;

  max_unary_.emplace_back(std::max(n, 1));
  do {
    max_unary_.emplace_back((max_unary_.back().size() + kFanOut - 1) / kFanOut);
  } while (max_unary_.back().size() > 1);
}

bool State::Assign(VarId x, ValueIndex a) {
  SparseSet& values = variables_[x].domain;
  if (!values.Contains(a)) return false;
  const int old_size = values.size();
  if (old_size == 1) return true;
  values.KeepOnly(trail_, a);
  return AfterRemoval(x, old_size);
}

bool State::Remove(VarId x, ValueIndex a) {
  SparseSet& values = variables_[x].domain;
  if (!values.Contains(a)) return true;
  values.Remove(trail_, a);
  return AfterRemoval(x, values.size() + 1);
}

bool State::AfterRemoval(VarId x, int old_size) {
  const Slot& slot = variables_[x];
  if (slot.domain.size() == 0) return false;
  if (removal_log_ != nullptr) Log(x, old_size);
  int events = kValueRemoved;
  for (const ValueIndex a : slot.domain.RemovedSince(old_size)) {
    events |= slot.unary[a] == 0 ? kZeroLost : 0;
  }
  if (slot.domain.size() == 1) {
    events |= kVariableFixed;
    future_.Remove(trail_, x);
  }
  Notify(x, events);
  return slot.domain.Contains(slot.support) || AddUnary(x, [](ValueIndex) { return 0; });
}

void State::Log(VarId x, int old_size) {
  for (const ValueIndex a : domain(x).RemovedSince(old_size)) removal_log_->emplace_back(x, a);
}

// Restores node consistency on a variable whose unary costs lie in [least, most].
bool State::Settle(VarId x, Cost least, Cost most) {
  Slot& slot = variables_[x];
  if (least > 0) {
    if (!RaiseC0(least)) return false;
    for (const ValueIndex a : slot.domain) slot.unary[a] -= least;
    most -= least;
  }
  if (slot.unary[slot.support] != 0 || !slot.domain.Contains(slot.support)) MoveSupport(x);
  if (most >= gap()) most = Prune(x);
  if (most != max_unary(x)) RaiseMaxUnary(x, most);
  return true;
}

// To the least index, so that the search does not depend on the order of earlier removals.
void State::MoveSupport(VarId x) {
  const Slot& slot = variables_[x];
  ValueIndex best = INT32_MAX;
  for (const ValueIndex a : slot.domain) best = std::min(best, slot.unary[a] == 0 ? a : INT32_MAX);
  SetSupport(x, best);
  Notify(x, kSupportMoved);
}

void State::RaiseMaxUnary(VarId x, Cost cost) {
  trail_.Set(max_unary_[0][x], cost);
  for (size_t height = 1; height < max_unary_.size(); ++height) {
    x /= kFanOut;
    if (max_unary_[height][x] >= cost) return;
    trail_.Set(max_unary_[height][x], cost);
  }
}

// Returns the largest unary cost left. Values of cost 0 stay, so this cannot fail.
Cost State::Prune(VarId x) {
  if (!future_.Contains(x)) return 0;
  Slot& slot = variables_[x];
  const Cost limit = std::max<Cost>(gap(), 1);
  const int old_size = slot.domain.size();
  Cost most = 0;
  for (int i = old_size; i-- > 0;) {
    const ValueIndex a = slot.domain[i];
    if (slot.unary[a] >= limit) {
      slot.domain.Remove(trail_, a);
    } else {
      most = std::max(most, slot.unary[a]);
    }
  }
  if (removal_log_ != nullptr) Log(x, old_size);
  if (slot.domain.size() < old_size) Notify(x, kValueRemoved);
  if (slot.domain.size() == 1) {
    future_.Remove(trail_, x);
    Notify(x, kVariableFixed);
  }
  return most;
}

void State::PruneBelow(int height, int index) {
  Cost most = 0;
  if (height == 0) {
    most = index < num_variables() ? Prune(index) : 0;
  } else {
    const std::vector<Cost>& children = max_unary_[height - 1];
    const int end = std::min((index + 1) * kFanOut, static_cast<int>(children.size()));
    const Cost limit = gap();
    for (int child = index * kFanOut; child < end; ++child) {
      if (children[child] >= limit) PruneBelow(height - 1, child);
      most = std::max(most, children[child]);
    }
  }
  trail_.Set(max_unary_[height][index], most);
}

}  // namespace trailbound::internal
