#include "model/forms/rule.h"

namespace trailbound::internal {

void Operand::Validate(FormChecker& check) const {
  check.InRange("a position", position, kNone, check.arity() - 1);
  check.InRange("a constant", offset, -kMaxNumber, kMaxNumber);
}

bool Condition::HoldsOf(int64_t value) const {
  if (relation == Relation::kAtLeast) return value >= number;
  if (relation == Relation::kAtMost) return value <= number;
  return (value == number) == (relation == Relation::kEqual);
}

void Condition::Validate(FormChecker& check) const {
  operand.Validate(check);
  check.InRange("a constant", number, -kMaxNumber, kMaxNumber);
}

bool Enforcement::Validate(FormChecker& check) const {
  check.Costs({weight});
  when.Validate(check);
  return check.HasNumbers(kMaxNumber);
}

}  // namespace trailbound::internal
