// The best solution and the best lower bound known for one problem. Any thread may use it.
#ifndef TRAILBOUND_SEARCH_RUN_INCUMBENT_H_
#define TRAILBOUND_SEARCH_RUN_INCUMBENT_H_

#include <algorithm>
#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <utility>

#include "model/problem.h"

namespace trailbound::internal {

class Incumbent {
 public:
  // Any may be empty. No two calls overlap, and none may call back into this incumbent.
  struct Listener {
    std::function<void(const Assignment&, Cost)> on_solution;
    std::function<void(Cost)> on_bound;
    std::function<void(const Assignment&, int64_t)> on_attempt;
    // Offers what the problem that this one stands for has found. This one may call back.
    std::function<void()> refresh;
  };

  // Seeks totals below `upper_bound` and the problem's top. The problem must outlive this.
  Incumbent(const Problem& problem, Cost upper_bound, Listener listener = {});

  // The best solution's cost, or what a first one has to beat.
  Cost cost() const { return cost_.load(std::memory_order_relaxed); }
  // The upper bound for a search that is to start from the best solution, if there is one.
  Cost ceiling_with_best() const { return cost() + (has_solution() ? 1 : 0); }
  // At most cost().
  Cost bound() const { return bound_.load(std::memory_order_relaxed); }
  bool closed() const { return bound() >= cost(); }
  bool has_solution() const { return has_solution_; }
  std::optional<Assignment> solution() const;
  // The times that each has improved.
  int64_t num_solutions() const { return num_solutions_; }
  int64_t num_bounds() const { return num_bounds_; }
  // The last solution was another thread's find.
  void Disown() { --num_solutions_; }

  // Costs the assignment from the functions' definitions, and keeps it if it is better.
  bool Offer(const Assignment& assignment);
  // Before any search begins, and while there is no solution.
  void LowerCeiling(Cost upper_bound) { cost_ = std::min(cost(), upper_bound); }
  // The caller has shown that no total is below the smaller of `bound` and cost().
  void RaiseBound(Cost bound);

  // Takes in a better solution from methods that work on an earlier form of the problem. Call it
  // between turns, when no method is relying on the present one.
  void Refresh() const {
    if (listener_.refresh) listener_.refresh();
  }

  // While there is no solution: keeps an assignment that breaks hard functions, if its degree of
  // violation is the least so far.
  void OfferAttempt(const Assignment& assignment, int64_t violation);
  // Empty once there is a solution.
  std::optional<Assignment> attempt() const;
  // Of that attempt; 0 once there is a solution.
  int64_t violation() const;

  // An assignment to start from, which may be forbidden. It is set before any search begins.
  const std::optional<Assignment>& hint() const { return hint_; }
  void set_hint(std::optional<Assignment> hint) { hint_ = std::move(hint); }

 private:
  const Problem& problem_;
  Listener listener_;
  mutable std::mutex mutex_;
  std::optional<Assignment> solution_;
  std::optional<Assignment> hint_;
  std::optional<Assignment> attempt_;
  int64_t violation_ = INT64_MAX;
  std::atomic<Cost> cost_;
  std::atomic<Cost> bound_ = 0;
  std::atomic<bool> has_solution_ = false;
  std::atomic<int64_t> num_solutions_ = 0;
  std::atomic<int64_t> num_bounds_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_INCUMBENT_H_
