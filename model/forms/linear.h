// A weighted sum of the variables' numbers that should lie in a range. It lists no values.
//
// An equation, an inequality and a cost by the distance are all this. So, with conditions, are a
// disequality and any of them reified or half-reified. For sums over value indicators, see rows.h.
#ifndef TRAILBOUND_MODEL_FORMS_LINEAR_H_
#define TRAILBOUND_MODEL_FORMS_LINEAR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/forms/rows.h"
#include "model/forms/rule.h"

namespace trailbound::internal {

struct Linear {
  // The sum lies in [low, high] just when `inside` holds.
  static Linear Rule(std::vector<int64_t> coefficients, int64_t low, int64_t high,
                     Condition inside = {}, Enforcement enforcement = {});

  std::vector<int64_t> coefficients;  // One for each position.
  Row goal;                           // The range and the penalty. It has no terms.
  // A rule has one weight, which it costs once. Only a rule has conditions.
  bool is_rule = false;
  Condition when;    // Where this fails, it costs nothing.
  Condition inside;  // Where this fails, the sum must lie outside the range.
  int64_t expanded_size = kForbidden;

  bool IsConditional() const { return !when.AlwaysHolds() || !inside.AlwaysHolds(); }
  bool IsHard(Cost top) const { return goal.shortage >= top && goal.excess >= top; }
  bool IsHardEquation(Cost top) const {
    return IsHard(top) && goal.low == goal.high && !IsConditional();
  }
  Enforcement AsEnforcement() const { return {goal.excess, when}; }  // Of a rule.
  int64_t SumOf(const Arguments& arguments) const;

  static constexpr const char* kKind = "linear";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);

  // The same costs, over value indicators. Only if `expanded_size` is at most kMaxExpansion.
  LinearRows Expand(std::span<const Numbering> numbers) const;
  // The terms of that, and two for each row; kForbidden if it cannot be made.
  int64_t CountExpansion(std::span<const Numbering> numbers) const;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_LINEAR_H_
