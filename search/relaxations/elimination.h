// The cheapest tuple of a few small tables, by eliminating one variable after another. It is
// planned once, and then solved again and again as the tables' costs change.
#ifndef TRAILBOUND_SEARCH_RELAXATIONS_ELIMINATION_H_
#define TRAILBOUND_SEARCH_RELAXATIONS_ELIMINATION_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/cost.h"

namespace trailbound::internal {

class Elimination {
 public:
  struct Factor {
    std::vector<int> scope;   // Not empty.
    std::vector<Cost> costs;  // In dense order. Of either sign, and at most kForbidden.
    bool changes = false;
  };

  // `sizes` is by variable. Empty if a solve would visit more than `most_tuples`.
  static std::optional<Elimination> Plan(std::vector<int> sizes, std::vector<Factor> factors,
                                         int64_t most_tuples, Meter& meter);

  int64_t num_tuples() const { return num_tuples_; }
  // Of a factor that changes.
  std::vector<Cost>& costs(int factor) { return factors_[factor].costs; }
  // The least total, at most kForbidden.
  Cost Solve(Meter& meter);
  // Where a tuple with that total is in a factor's costs.
  int64_t ChoiceIn(int factor) const { return IndexIn(factors_[factor].scope); }

 private:
  // The factors that are left on a variable when its turn comes.
  struct Bucket {
    std::vector<int> scope;   // Its variable is the last.
    std::vector<Cost> fixed;  // The sum of those that never change.
    std::vector<int> inputs;  // The others.
    int output = 0;           // The factor that replaces them all.
  };

  bool ChooseOrder(int64_t most_tuples, Meter& meter);
  void AddTo(std::span<const int> scope, const Factor& factor, std::vector<Cost>& sums) const;
  int64_t IndexIn(std::span<const int> scope) const;

  std::vector<int> sizes_;
  std::vector<Factor> factors_;
  std::vector<Bucket> buckets_;
  int64_t num_tuples_ = 0;
  std::vector<int> tuple_;
  std::vector<Cost> sums_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RELAXATIONS_ELIMINATION_H_
