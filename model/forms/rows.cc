#include "model/forms/rows.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {
namespace {

// Bounds on the row's sum.
std::pair<int64_t, int64_t> Reach(const Row& row) {
  int64_t least = 0;
  int64_t most = 0;
  for (const Row::Term& term : row.terms) (term.coefficient < 0 ? least : most) += term.coefficient;
  return {least, most};
}

}  // namespace

Cost Row::Penalty(int64_t sum) const {
  const auto side = [this](Cost weight, int64_t distance) -> Cost {
    if (distance <= 0) return 0;
    if (shape == Shape::kStep) return weight;
    return SaturatingMultiply(weight,
                              shape == Shape::kLinear ? distance : Wide{distance} * distance);
  };
  return std::max(side(shortage, low - sum), side(excess, sum - high));
}

void Row::Trim() {
  const auto [least, most] = Reach(*this);
  low = std::max(low, std::min(least, high));
  high = std::min(high, std::max(most, low));
}

Cost LinearRows::Evaluate(const Arguments& arguments) const {
  Cost total = 0;
  for (const Row& row : rows) {
    int64_t sum = 0;
    for (const Row::Term& term : row.terms) {
      sum += arguments.tuple[term.position] == term.value ? term.coefficient : 0;
    }
    total = SaturatingAdd(total, row.Penalty(sum));
  }
  return total;
}

void LinearRows::Validate(FormChecker& check) const {
  for (const Row& row : rows) {
    Wide magnitude = 0;
    for (const Row::Term& term : row.terms) {
      if (!check.InRange("a term's position", term.position, 0, check.arity() - 1)) return;
      check.InRange("a term's value", term.value, 0, check.sizes()[term.position] - 1);
      magnitude += Magnitude(term.coefficient);
    }
    check.Require(magnitude <= kMaxRowSum, "a row's coefficients add up to more than 2^60");
    check.InRange("a row's lower bound", row.low, -kMaxRowSum, kMaxRowSum);
    check.InRange("a row's upper bound", row.high, -kMaxRowSum, kMaxRowSum);
    check.Costs({row.shortage, row.excess});
  }
}

Cost LinearRows::Ceiling(const Ceilings& ceilings) const {
  Cost total = 0;
  for (const Row& row : rows) {
    const auto [least, most] = Reach(row);
    const Row soft = {.low = row.low,
                      .high = row.high,
                      .shortage = ceilings.Allowed(row.shortage),
                      .excess = ceilings.Allowed(row.excess),
                      .shape = row.shape};
    total = SaturatingAdd(total, std::max(soft.Penalty(least), soft.Penalty(most)));
  }
  return total;
}

void LinearRows::Scale(const Scaler& scale) {
  for (Row& row : rows) {
    scale(row.shortage);
    scale(row.excess);
  }
}

}  // namespace trailbound::internal
