#include "model/forms/element.h"

#include <cstdlib>

namespace trailbound::internal {

std::optional<int64_t> ElementOf::Compute(const Arguments& arguments) const {
  const int64_t i = index.In(arguments);
  if (i < 0 || i >= std::ssize(entries)) return std::nullopt;
  return entries[i].In(arguments);
}

Cost ElementOf::Violation(const Arguments& arguments) const {
  const std::optional<int64_t> entry = Compute(arguments);
  return entry ? std::abs(*entry - result.In(arguments)) : 1;
}

void ElementOf::Validate(FormChecker& check) const {
  enforcement.Validate(check);
  index.Validate(check);
  result.Validate(check);
  check.InRange("the number of entries", std::ssize(entries), 1, kMaxDomainSize);
  for (const Operand& entry : entries) entry.Validate(check);
}

}  // namespace trailbound::internal
