#include "model/forms/comparison.h"

#include <algorithm>

#include "model/forms/linear.h"

namespace trailbound::internal {

int64_t ReifiedSum::SumOf(const Arguments& arguments) const {
  int64_t sum = 0;
  for (int i = 0; i < arguments.arity(); ++i) sum += coefficients[i] * arguments.NumberAt(i);
  return sum;
}

Cost ReifiedSum::Violation(const Arguments& arguments) const {
  const int64_t sum = SumOf(arguments);
  const int64_t distance = std::max(low - sum, sum - high);
  return Saturate(std::max<int64_t>(0, inside.In(arguments) ? distance : 1 - distance));
}

void ReifiedSum::Validate(FormChecker& check) const {
  if (!enforcement.Validate(check)) return;
  inside.Validate(check);
  WeightedSum{coefficients, {.low = low, .high = high}}.Validate(check);
}

}  // namespace trailbound::internal
