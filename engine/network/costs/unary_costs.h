// Unary costs and c0 over the domains, with node consistency (NC*).
//
// Between calls every variable has a support: a value of unary cost 0. A call that returns false
// has shown that no solution is below the upper bound, and leaves a state that is fit only to pop.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_UNARY_COSTS_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_UNARY_COSTS_H_

#include <algorithm>
#include <span>
#include <vector>

#include "base/check.h"
#include "engine/network/costs/max_tree.h"
#include "engine/network/domains.h"
#include "model/cost.h"
#include "trail/reversible.h"

namespace trailbound::internal {

class UnaryCosts : public Domains {
 public:
  // `dac_order` is empty, for the variables' own order, or a permutation of them.
  UnaryCosts(std::span<const int> sizes, Cost top, std::span<const VarId> dac_order);

  // The variable's place in the order of directional consistency, which moves costs towards 0.
  int rank(VarId x) const { return variables_[x].rank; }

  // Indexed by value. Those of removed values mean nothing.
  const Cost* unary(VarId x) const { return variables_[x].unary; }
  // At least the variable's largest unary cost.
  Cost max_unary(VarId x) const { return max_unary_[x]; }
  // Of a fixed variable, its value.
  ValueIndex support(VarId x) const { return variables_[x].support; }
  void SetSupport(VarId x, ValueIndex a) { trail().Set(variables_[x].support, a); }

  Cost c0() const { return c0_.get(); }
  // The first upper bound, and the largest. A cost of `top` or more is forbidden.
  Cost top() const { return top_; }
  // Only totals below this are sought. It is not on the trail.
  Cost upper_bound() const { return upper_bound_; }
  void set_upper_bound(Cost bound) { upper_bound_ = std::min(bound, top_); }
  Cost gap() const { return upper_bound_ - c0(); }

  [[nodiscard]] bool RaiseC0(Cost amount) {
    TB_CHECK_HOT(amount >= 0);
    if (amount >= gap()) return false;
    c0_.Set(trail(), c0() + amount);
    return true;
  }

  // Adds amount(a), in [-unary, 2^62], to each value's unary cost. Then moves the least unary cost
  // to c0, and removes the values that reach the upper bound.
  template <typename Amount>
  [[nodiscard]] bool AddUnary(VarId x, Amount amount);

  // From now on, any change of the variable's unary costs is an event.
  void FollowCosts(VarId x) { variables_[x].is_followed = true; }

  // Removes every variable's values that reach the upper bound, in time that follows their number.
  void PruneAll() {
    max_unary_.LowerFrom(trail(), gap(), [this](VarId x) { return Prune(x); });
  }

  // From scratch: each future variable has its support, and max_unary() bounds its costs.
  bool IsNodeConsistent() const;

 protected:
  // After values have gone from a domain that had `old_size`.
  bool AfterRemoval(VarId x, int old_size);

 private:
  struct Slot {
    Cost* unary = nullptr;
    Trail::Stamp unary_stamp = 0;
    int32_t support = 0;
    int rank = 0;
    bool is_followed = false;
  };

  bool Settle(VarId x, Cost least, Cost most);
  void MoveSupport(VarId x);
  Cost Prune(VarId x);

  std::vector<Slot> variables_;
  std::vector<Cost> unary_costs_;
  MaxTree max_unary_;
  Reversible<Cost> c0_;
  Cost top_;
  Cost upper_bound_;
};

template <typename Amount>
bool UnaryCosts::AddUnary(VarId x, Amount amount) {
  Slot& slot = variables_[x];
  // A level never needs back the costs of values that were gone before it first changed one.
  if (trail().Claim(slot.unary_stamp)) {
    for (const ValueIndex a : domain(x)) trail().Save(slot.unary + a);
  }
  Cost* const costs = slot.unary;
  Cost least = INT64_MAX;
  Cost most = 0;
  bool zero_lost = false;
  Cost changes = 0;
  for (const ValueIndex a : domain(x)) {
    const Cost cost = costs[a] + amount(a);
    zero_lost |= (costs[a] == 0) & (cost != 0);
    changes |= costs[a] ^ cost;
    costs[a] = cost;
    least = std::min(least, cost);
    most = std::max(most, cost);
  }
  TB_CHECK(least >= 0);
  if (zero_lost) Notify(x, kZeroLost);
  if (slot.is_followed && changes != 0) Notify(x, kCostChanged);
  return Settle(x, least, most);
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_UNARY_COSTS_H_
