// result = an operation on integers. One that is undefined, such as x / 0, breaks the rule.
#ifndef TRAILBOUND_MODEL_FORMS_OPERATION_H_
#define TRAILBOUND_MODEL_FORMS_OPERATION_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct IntegerOperation {
  enum class Operator {
    kMinimum,  // Of one or more operands.
    kMaximum,
    kAbsolute,   // Of one.
    kProduct,    // Of two, as are the rest.
    kQuotient,   // Rounds towards 0.
    kRemainder,  // Has the sign of the dividend.
    kPower,      // With a negative exponent, the quotient of 1 by the opposite power.
  };

  Enforcement enforcement;
  Operator op = Operator::kMinimum;
  std::vector<Operand> operands;
  Operand result;

  // Nothing if it is undefined, or further from 0 than any result can be.
  static std::optional<int64_t> Apply(Operator op, std::span<const int64_t> numbers);
  std::optional<int64_t> Compute(const Arguments& arguments) const;

  void ForEachOperand(auto visit) {
    std::ranges::for_each(operands, visit);
    visit(result);
  }

  static constexpr const char* kKind = "arithmetic";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_OPERATION_H_
