#include "engine/network/costs/unary_costs.h"

#include <numeric>

namespace trailbound::internal {

UnaryCosts::UnaryCosts(std::span<const int> sizes, Cost top, std::span<const VarId> dac_order)
    : Domains(sizes),
      unary_costs_(std::accumulate(sizes.begin(), sizes.end(), size_t{0})),
      max_unary_(num_variables()),
      top_(top),
      upper_bound_(top) {
  const int n = num_variables();
  variables_.reserve(n);
  Cost* costs = unary_costs_.data();
  for (VarId x = 0; x < n; costs += sizes[x++]) variables_.push_back({.unary = costs, .rank = x});
  for (int i = 0; i < dac_order.size(); ++i) variables_[dac_order[i]].rank = i;
}

bool UnaryCosts::AfterRemoval(VarId x, int old_size) {
  if (domain(x).size() == 0) return false;
  Shrunk(x, old_size);
  bool zero_lost = false;
  for (const ValueIndex a : domain(x).RemovedSince(old_size)) zero_lost |= unary(x)[a] == 0;
  if (zero_lost) Notify(x, kZeroLost);
  return domain(x).Contains(support(x)) || AddUnary(x, [](ValueIndex) { return 0; });
}

bool UnaryCosts::IsNodeConsistent() const {
  return std::ranges::all_of(future(), [&](VarId x) {
    const auto in_range = [&](ValueIndex a) {
      return unary(x)[a] >= 0 && unary(x)[a] <= max_unary(x);
    };
    return domain(x).size() > 1 && domain(x).Contains(support(x)) && unary(x)[support(x)] == 0 &&
           std::ranges::all_of(domain(x), in_range);
  });
}

// Restores node consistency on a variable whose unary costs lie in [least, most].
bool UnaryCosts::Settle(VarId x, Cost least, Cost most) {
  Slot& slot = variables_[x];
  if (least > 0) {
    if (!RaiseC0(least)) return false;
    for (const ValueIndex a : domain(x)) slot.unary[a] -= least;
    most -= least;
  }
  if (slot.unary[slot.support] != 0 || !domain(x).Contains(slot.support)) MoveSupport(x);
  if (most >= gap()) most = Prune(x);
  max_unary_.Set(trail(), x, most);
  return true;
}

// To the least index, so that the search does not depend on the order of earlier removals.
void UnaryCosts::MoveSupport(VarId x) {
  const Slot& slot = variables_[x];
  ValueIndex best = INT32_MAX;
  for (const ValueIndex a : domain(x)) best = std::min(best, slot.unary[a] == 0 ? a : INT32_MAX);
  SetSupport(x, best);
  Notify(x, kSupportMoved);
}

// Returns the largest unary cost left. Values of cost 0 stay, so this cannot fail.
Cost UnaryCosts::Prune(VarId x) {
  if (!future().Contains(x)) return 0;
  Slot& slot = variables_[x];
  const Cost limit = std::max<Cost>(gap(), 1);
  const int old_size = domain(x).size();
  Cost most = 0;
  for (int i = old_size; i-- > 0;) {
    const ValueIndex a = domain(x)[i];
    if (slot.unary[a] >= limit) {
      mutable_domain(x).Remove(trail(), a);
    } else {
      most = std::max(most, slot.unary[a]);
    }
  }
  if (domain(x).size() < old_size) Shrunk(x, old_size);
  return most;
}

}  // namespace trailbound::internal
