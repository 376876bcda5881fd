// Domains, unary costs and c0, with node consistency (NC*), all on one trail.
//
// Between calls every variable has a support: a value of unary cost 0. A call that returns false
// has shown that no solution is below the upper bound, and leaves a state that is fit only to pop.
#ifndef TRAILBOUND_ENGINE_STATE_H_
#define TRAILBOUND_ENGINE_STATE_H_

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/meter.h"
#include "engine/queues.h"
#include "model/cost.h"
#include "trail/reversible.h"
#include "trail/sparse_set.h"
#include "trail/trail.h"

namespace trailbound::internal {

// What has happened to a variable since its subscribers were last told.
enum Event : int {
  kValueRemoved = 1,
  kZeroLost = 2,  // A value of unary cost 0 went or became dearer. Full supports need no more.
  kSupportMoved = 4,
  kVariableFixed = 8,
};

class State {
 public:
  // `dac_order` is empty, for the variables' own order, or a permutation of them.
  State(std::span<const int> sizes, Cost top, std::span<const VarId> dac_order, Meter& meter);
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  Trail& trail() { return trail_; }
  Meter& meter() const { return meter_; }
  int num_variables() const { return static_cast<int>(variables_.size()); }
  int max_domain_size() const { return max_domain_size_; }
  // The variable's place in the order of directional consistency, which moves costs towards 0.
  int rank(VarId x) const { return variables_[x].rank; }

  const SparseSet& domain(VarId x) const { return variables_[x].domain; }
  bool IsFixed(VarId x) const { return domain(x).size() == 1; }
  // The variables that are neither fixed nor eliminated.
  const SparseSet& future() const { return future_; }

  // Indexed by value. Those of removed values mean nothing.
  const Cost* unary(VarId x) const { return variables_[x].unary; }
  // At least the variable's largest unary cost.
  Cost max_unary(VarId x) const { return max_unary_[0][x]; }
  // Of a fixed variable, its value.
  ValueIndex support(VarId x) const { return variables_[x].support; }
  void SetSupport(VarId x, ValueIndex a) { trail_.Set(variables_[x].support, a); }

  Cost c0() const { return c0_.get(); }
  // The first upper bound, and the largest. A cost of `top` or more is forbidden.
  Cost top() const { return top_; }
  // Only totals below this are sought. It is not on the trail.
  Cost upper_bound() const { return upper_bound_; }
  void set_upper_bound(Cost bound) { upper_bound_ = std::min(bound, top_); }
  Cost gap() const { return upper_bound_ - c0(); }

  [[nodiscard]] bool Assign(VarId x, ValueIndex a);
  [[nodiscard]] bool Remove(VarId x, ValueIndex a);
  template <typename Predicate>
  [[nodiscard]] bool RemoveIf(VarId x, Predicate unwanted);

  [[nodiscard]] bool RaiseC0(Cost amount) {
    if (amount >= gap()) return false;
    c0_.Set(trail_, c0() + amount);
    return true;
  }

  // Adds amount(a), in [-unary, 2^62], to each value's unary cost. Then moves the least unary cost
  // to c0, and removes the values that reach the upper bound.
  template <typename Amount>
  [[nodiscard]] bool AddUnary(VarId x, Amount amount);

  // Removes every variable's values that reach the upper bound, in time that follows their number.
  void PruneAll() {
    if (max_unary_.back()[0] >= gap()) PruneBelow(static_cast<int>(max_unary_.size()) - 1, 0);
  }

  // Freezes a variable whose costs are now counted elsewhere.
  void Eliminate(VarId x) { future_.Remove(trail_, x); }

  // While `log` is not null, each removal that leaves a value is appended to it.
  void LogRemovals(std::vector<std::pair<VarId, ValueIndex>>* log) { removal_log_ = log; }

  bool HasEvents() const { return !touched_.empty(); }
  // A variable, and its Event bits.
  std::pair<VarId, int> TakeEvents() {
    const VarId x = touched_.Pop();
    return {x, std::exchange(variables_[x].events, 0)};
  }

 private:
  struct Slot {
    SparseSet domain;
    Cost* unary = nullptr;
    Trail::Stamp unary_stamp = 0;
    ValueIndex support = 0;
    int rank = 0;
    int events = 0;
  };
  static constexpr int kFanOut = 32;

  void Notify(VarId x, int events) {
    variables_[x].events |= events;
    touched_.Push(x);
  }
  // A level never needs back the costs of values that were gone before it first changed one.
  void SaveUnary(Slot& slot) {
    if (!trail_.Claim(slot.unary_stamp)) return;
    for (const ValueIndex a : slot.domain) trail_.Save(slot.unary + a);
  }
  bool Settle(VarId x, Cost least, Cost most);
  bool AfterRemoval(VarId x, int old_size);
  void Log(VarId x, int old_size);
  void MoveSupport(VarId x);
  void RaiseMaxUnary(VarId x, Cost cost);
  Cost Prune(VarId x);
  void PruneBelow(int height, int index);

  Trail trail_;
  Meter& meter_;
  std::vector<Slot> variables_;
  std::vector<Cost> unary_costs_;
  // A tree over the variables, leaves first. Each node is at least every unary cost under it.
  std::vector<std::vector<Cost>> max_unary_;
  SparseSet future_;
  Queue touched_;
  Reversible<Cost> c0_;
  Cost top_;
  Cost upper_bound_;
  int max_domain_size_ = 1;
  std::vector<std::pair<VarId, ValueIndex>>* removal_log_ = nullptr;
};

template <typename Predicate>
bool State::RemoveIf(VarId x, Predicate unwanted) {
  SparseSet& values = variables_[x].domain;
  const int old_size = values.size();
  for (int i = old_size; i-- > 0;) {
    if (unwanted(values[i])) values.Remove(trail_, values[i]);
  }
  return values.size() == old_size || AfterRemoval(x, old_size);
}

template <typename Amount>
bool State::AddUnary(VarId x, Amount amount) {
  Slot& slot = variables_[x];
  SaveUnary(slot);
  Cost* const costs = slot.unary;
  Cost least = INT64_MAX;
  Cost most = 0;
  bool zero_lost = false;
  for (const ValueIndex a : slot.domain) {
    const Cost cost = costs[a] + amount(a);
    zero_lost |= (costs[a] == 0) & (cost != 0);
    costs[a] = cost;
    least = std::min(least, cost);
    most = std::max(most, cost);
  }
  if (zero_lost) Notify(x, kZeroLost);
  return Settle(x, least, most);
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_STATE_H_
