#include "model/forms/clause.h"

#include <algorithm>

namespace trailbound::internal {

Cost ClauseOf::Violation(const Arguments& arguments) const {
  const auto holds = [&](const Condition& condition) { return condition.In(arguments); };
  return std::ranges::any_of(conditions, holds) ? 0 : 1;
}

void ClauseOf::Validate(FormChecker& check) const {
  enforcement.Validate(check);
  for (const Condition& condition : conditions) condition.Validate(check);
}

}  // namespace trailbound::internal
