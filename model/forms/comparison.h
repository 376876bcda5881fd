// A weighted sum lies in a range just when a condition holds.
//
// With the condition always true this is an equation or an inequality, and with it always false,
// a disequality. `when` makes any of them half-reified.
#ifndef TRAILBOUND_MODEL_FORMS_COMPARISON_H_
#define TRAILBOUND_MODEL_FORMS_COMPARISON_H_

#include <cstdint>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct ReifiedSum {
  Enforcement enforcement;
  std::vector<int64_t> coefficients;  // One for each position.
  int64_t low = 0;
  int64_t high = 0;
  Condition inside;

  int64_t SumOf(const Arguments& arguments) const;

  static constexpr const char* kKind = "comparison";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_COMPARISON_H_
