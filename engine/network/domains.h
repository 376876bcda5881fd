// The variables' domains, on a trail, and the events that wait to be told. It knows no costs.
#ifndef TRAILBOUND_ENGINE_NETWORK_DOMAINS_H_
#define TRAILBOUND_ENGINE_NETWORK_DOMAINS_H_

#include <span>
#include <utility>
#include <vector>

#include "engine/queues.h"
#include "model/cost.h"
#include "trail/sparse_set.h"
#include "trail/trail.h"

namespace trailbound::internal {

// What has happened to a variable since its subscribers were last told.
enum Event : int {
  kValueRemoved = 1,
  kZeroLost = 2,  // A value of unary cost 0 went or became costlier. Full supports need no more.
  kSupportMoved = 4,
  kVariableFixed = 8,
  kCostChanged = 16,  // Only of the variables whose costs some function follows.
};

class Domains {
 public:
  explicit Domains(std::span<const int> sizes);
  Domains(const Domains&) = delete;
  Domains& operator=(const Domains&) = delete;

  Trail& trail() { return trail_; }
  int num_variables() const { return static_cast<int>(domains_.size()); }
  int max_domain_size() const { return max_domain_size_; }

  const SparseSet& domain(VarId x) const { return domains_[x]; }
  bool IsFixed(VarId x) const { return domain(x).size() == 1; }
  // The variables that are neither fixed nor eliminated.
  const SparseSet& future() const { return future_; }
  // Freezes a variable whose costs are now counted elsewhere.
  void Eliminate(VarId x) { future_.Remove(trail_, x); }

  // While `log` is not null, each removal that leaves a value is appended to it.
  void LogRemovals(std::vector<std::pair<VarId, ValueIndex>>* log) { removal_log_ = log; }
  // Of values, ever. It is not on the trail.
  int64_t num_removals() const { return num_removals_; }

  bool HasEvents() const { return !touched_.empty(); }
  // A variable, and its Event bits.
  std::pair<VarId, int> TakeEvents() {
    const VarId x = touched_.Pop();
    return {x, std::exchange(events_[x], 0)};
  }

 protected:
  // Whoever removes values through this then calls Shrunk().
  SparseSet& mutable_domain(VarId x) { return domains_[x]; }
  // The domain is smaller than `old_size`, and not empty.
  void Shrunk(VarId x, int old_size) {
    const SparseSet& values = domains_[x];
    num_removals_ += old_size - values.size();
    if (removal_log_ != nullptr) Log(x, old_size);
    if (values.size() == 1) future_.Remove(trail_, x);
    Notify(x, kValueRemoved | (values.size() == 1 ? kVariableFixed : 0));
  }
  void Notify(VarId x, int events) {
    events_[x] |= events;
    touched_.Push(x);
  }

 private:
  void Log(VarId x, int old_size);

  Trail trail_;
  std::vector<SparseSet> domains_;
  std::vector<int> events_;
  SparseSet future_;
  Queue touched_;
  int max_domain_size_ = 1;
  int64_t num_removals_ = 0;
  std::vector<std::pair<VarId, ValueIndex>>* removal_log_ = nullptr;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_DOMAINS_H_
