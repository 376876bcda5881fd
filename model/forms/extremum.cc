#include "model/forms/extremum.h"

#include <algorithm>

namespace trailbound::internal {

Cost Extremum::Evaluate(const Arguments& arguments) const {
  Cost best = costs[0][arguments.tuple[0]];
  for (int i = 1; i < arguments.arity(); ++i) {
    const Cost cost = costs[i][arguments.tuple[i]];
    best = is_max ? std::max(best, cost) : std::min(best, cost);
  }
  return best;
}

void Extremum::Validate(FormChecker& check) const {
  if (!check.Require(check.HasOnePerValue(costs), "each value needs one cost")) return;
  for (const std::vector<Cost>& of_position : costs) check.Costs(of_position);
}

Cost Extremum::Ceiling(const Ceilings& ceilings) const {
  Cost largest = 0;
  for (const auto& of_position : costs) largest = std::max(largest, ceilings.Largest(of_position));
  return largest;
}

void Extremum::Scale(const Scaler& scale) {
  for (std::vector<Cost>& of_position : costs) scale(of_position);
}

}  // namespace trailbound::internal
