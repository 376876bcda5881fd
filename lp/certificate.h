// Turns any multipliers into bounds that hold exactly.
//
// For multipliers y and any point x of the program, cost(x) = y.Ax + (c - yA).x. Each row's part is
// at least y times one of its sides, each variable's at least its least reduced cost, and each
// other column's at least its value at one of its bounds. The multipliers are rounded to fixed
// point first, and the rest is integer arithmetic, so poor ones give a weak bound and never a wrong
// one.
#ifndef TRAILBOUND_LP_CERTIFICATE_H_
#define TRAILBOUND_LP_CERTIFICATE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "lp/program.h"

namespace trailbound::internal {

// In every point of a program, constant + terms <= unit * objective. Where the unit is 0, this says
// that some bounds leave no point.
struct DualRow {
  std::vector<LpTerm> terms;  // By rising column: the reduced costs, times the unit.
  Wide constant = 0;
  int64_t unit = 0;
};

class Certificate {
 public:
  // Bounds are clamped to this from below, and to kForbidden from above.
  static constexpr Cost kNoBound = -(Cost{1} << 61);

  // Only the program's uppers, downwards, and its indicators' costs, by less than 2^61, may change.
  explicit Certificate(const LinearProgram& program);

  // For the points within the bounds. An indicator's lower one is not read, and none means all 0.
  // Returns the work done.
  int64_t Compute(std::span<const double> multipliers, std::span<const int64_t> uppers,
                  std::span<const int64_t> lowers = {});
  // Whether the multipliers show that there is no such point. If not, it leaves no bound to read.
  bool Refutes(std::span<const double> ray, std::span<const int64_t> uppers,
               std::span<const int64_t> lowers = {});

  // A lower bound on the objective of integer points.
  Cost bound() const { return RoundUp(total_); }
  // The same for those in which an indicator that was allowed is 1.
  Cost BoundWith(int indicator) const { return RoundUp(total_ + gains_[indicator]); }
  // Every such point costs at least bound() plus the gains of its indicators.
  Cost Gain(int indicator) const;
  // The most that a column other than an indicator can rise in a point below `cutoff`.
  int64_t Ceiling(int column, int64_t upper, Cost cutoff) const;

  // What the bound or the refutation follows from, whatever the bounds, in coefficients of at most
  // 2^52. The program has no indicators.
  void GetRow(DualRow& row) const;

  // Adds to each indicator's gain what the columns that it splits into must cost. Gains then hold
  // one at a time, for BoundWith(), and no longer add up.
  void AddSplitGains(std::span<const int64_t> uppers);

 private:
  int64_t Sum(std::span<const double> multipliers, std::span<const int64_t> uppers,
              std::span<const int64_t> lowers, bool with_costs);
  void Clear();
  int ChooseShift(std::span<const double> multipliers) const;
  Cost RoundUp(Wide scaled) const;

  const LinearProgram& program_;
  std::vector<LpRange> sides_;
  std::vector<double> row_weights_;  // At least the magnitude of all that a row's multiplier meets.
  double cost_weight_ = 1;
  std::vector<int> split_rows_;

  int shift_ = 0;  // What follows is in units of 2^-shift_.
  bool has_costs_ = false;
  Wide sides_total_ = 0;  // The rows' sides times their multipliers, and the program's constant.
  Wide total_ = kNoBound;
  std::vector<Wide> gains_;  // Reduced costs. An indicator's is less its variable's least.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CERTIFICATE_H_
