// The sums of all the linear rows under an assignment. Row t is constraint t.
//
// A move is staged one variable at a time, priced, and then kept or taken back.
#ifndef TRAILBOUND_SEARCH_LOCAL_TRACKERS_LINEAR_TRACKER_H_
#define TRAILBOUND_SEARCH_LOCAL_TRACKERS_LINEAR_TRACKER_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/problem.h"
#include "model/structure/linear_system.h"
#include "model/structure/lists.h"
#include "search/annealing/violations.h"

namespace trailbound::internal {

class LinearTracker {
 public:
  // The arguments outlive this. It adds the first constraints.
  LinearTracker(const Problem& problem, const LinearSystem& linear, Violations& violations);

  // Returns the energy.
  double Reset(const Assignment& values);
  // After the weight has changed. Returns the change in energy.
  double Reweigh(int t);

  bool Has(VarId x) const { return first_value_[x] >= 0 || !slopes_[x].empty(); }
  int64_t sum(int t) const { return sums_[t].now; }
  double Penalty(int t, int64_t sum) const {
    const Sum& own = sums_[t];
    if (sum >= own.low && sum <= own.high) return 0;
    return std::max(sides_[t][0].At(own.low - sum), sides_[t][1].At(sum - own.high));
  }
  // How far a hard side is overstepped, in typical coefficients.
  double Violation(int t) const;

  // Calls visit(t, holder) on each hard linear row that the value would take past its upper end,
  // where `holder` is the variable that last added to it.
  template <typename Visit>
  void ForEachFull(VarId x, ValueIndex a, Visit visit) const {
    if (first_value_[x] < 0) return;
    for (const Entry& entry : terms_[first_value_[x] + a]) {
      const Sum& own = sums_[entry.row];
      if (own.hard_above && own.now + entry.coefficient > own.high) visit(entry.row, own.holder);
    }
  }
  void SetHolder(VarId x, ValueIndex a) {
    if (first_value_[x] < 0) return;
    for (const Entry& entry : terms_[first_value_[x] + a]) sums_[entry.row].holder = x;
  }

  // Returns how many sums it touched.
  size_t Stage(VarId x, ValueIndex from, ValueIndex to) {
    const std::span<const Entry> slopes = slopes_[x];
    for (const Entry& entry : slopes) Add(entry.row, entry.coefficient * (to - from));
    if (first_value_[x] < 0) return slopes.size();
    const std::span<const Entry> leaving = terms_[first_value_[x] + from];
    const std::span<const Entry> coming = terms_[first_value_[x] + to];
    for (const Entry& entry : leaving) Add(entry.row, -entry.coefficient);
    for (const Entry& entry : coming) Add(entry.row, entry.coefficient);
    return slopes.size() + leaving.size() + coming.size();
  }
  std::span<const int> staged() const { return {staged_.data(), num_staged_}; }
  double StagedChange(int t) const { return Penalty(t, sums_[t].now) - sums_[t].penalty; }
  double StagedChange() const {
    double change = 0;
    for (const int t : staged()) change += StagedChange(t);
    return change;
  }
  void Commit();
  void Rollback() {
    for (const int t : staged()) {
      sums_[t].now = sums_[t].kept;
      sums_[t].is_staged = false;
    }
    num_staged_ = 0;
  }

 private:
  struct Entry {
    int row;
    int64_t coefficient;
    bool operator==(const Entry&) const = default;
  };
  struct Sum {
    int64_t now = 0;
    int64_t kept = 0;
    int64_t low = 0;
    int64_t high = 0;
    double penalty = 0;  // Of `kept`.
    VarId holder = 0;
    bool is_staged = false;
    bool hard_below = false;
    bool hard_above = false;
  };
  // A penalty as a polynomial of the distance.
  struct Side {
    double square = 0;
    double slope = 0;
    double offset = 0;

    double At(int64_t distance) const {
      const auto d = static_cast<double>(distance);
      return distance > 0 ? (square * d + slope) * d + offset : 0;
    }
  };

  void Add(int t, int64_t amount) {
    Sum& own = sums_[t];
    own.now += amount;
    staged_[num_staged_] = t;
    num_staged_ += own.is_staged ? 0 : 1;
    own.is_staged = true;
  }
  void ShareEqualLists(const Problem& problem);
  Side SideOf(int t, Cost cost, double weight) const;
  void Keep(int t);

  const LinearSystem& linear_;
  Violations& violations_;
  std::vector<int64_t> first_value_;  // Negative for a variable with no terms.
  Lists<Entry> terms_;
  Lists<Entry> slopes_;
  std::vector<Sum> sums_;
  std::vector<std::array<Side, 2>> sides_;
  std::vector<double> units_;  // The mean coefficient.
  std::vector<int> staged_;
  size_t num_staged_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_TRACKERS_LINEAR_TRACKER_H_
