// A lower bound for one row with any coefficients.
//
// It is the better of two. One is the least penalty between the smallest and the largest sum. The
// other is the LP of a multiple-choice knapsack: for any rate of at most the penalty per unit, the
// penalty is at least rate * (target - sum), which splits by position. Floating point only picks
// the rate; the bound is then worked out in integers.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_KNAPSACK_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_KNAPSACK_PROPAGATOR_H_

#include <memory>
#include <utility>
#include <vector>

#include "propagators/network/global_propagator.h"
#include "propagators/network/linear/dense_row.h"

namespace trailbound::internal {

class KnapsackPropagator final : public GlobalPropagator {
 public:
  KnapsackPropagator(State& state, Definition definition, std::shared_ptr<const DenseRow> row);

  const char* kind() const override { return "knapsack"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;
  bool exact() const override { return false; }

 private:
  struct Rate {
    int64_t cost = 0;
    int64_t units = 1;
  };
  struct Item {
    int64_t lightest = 0;  // Coefficient.
    int64_t heaviest = 0;
    Cost cheapest = 0;  // Price: a credit, negated.
    ValueIndex chosen = 0;
    ValueIndex upgrade = 0;  // The value that gains the target most cheaply from `chosen`.
    Wide least_reduced = 0;
  };

  std::unique_ptr<IncrementalMinimum> MakeIncremental(const Prices& prices) const override;
  void Share(Cost minimum) override;
  void Solve();
  Rate BestRate(int64_t missing);
  Rate HighestRate() const;
  void QueueUpgrade(int position);
  Rate RateOf(int position, ValueIndex from, ValueIndex to) const;
  // A value's price less its coefficient's worth, times rate_.units.
  Wide Reduced(int position, ValueIndex a) const {
    return -Wide{credit(position)[a]} * rate_.units -
           Wide{rate_.cost} * (direction_ * row_->coefficients[position][a]);
  }
  Cost RangeBound(int position, ValueIndex a) const;
  Cost RoundUp(Wide scaled) const;

  std::shared_ptr<const DenseRow> row_;

  // The last solution, which stands while its number is the one on the trail.
  int64_t solution_ = 0;
  int64_t trailed_solution_ = 0;
  std::vector<Item> items_;
  Item total_;
  int direction_ = 1;  // 1 if the cheapest values fall short of the range, -1 if they exceed it.
  Rate rate_;
  Cost range_bound_ = 0;
  Cost lp_bound_ = 0;
  std::vector<std::pair<double, int>> upgrades_;  // A heap of negated rates, and positions.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_KNAPSACK_PROPAGATOR_H_
