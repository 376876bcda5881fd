#include "model/forms/linear.h"

#include <algorithm>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal {
namespace {

// The totals of the negative numbers and of the positive ones.
std::pair<Wide, Wide> Totals(const Numbering& numbers) {
  if (numbers.listed != nullptr) {
    std::pair<Wide, Wide> totals;
    for (const int64_t number : *numbers.listed)
      (number < 0 ? totals.first : totals.second) += number;
    return totals;
  }
  const auto triangle = [](Wide n) { return n > 0 ? n * (n + 1) / 2 : 0; };
  const Wide low = numbers.min();
  const Wide high = numbers.max();
  return {triangle(-high - 1) - triangle(-low), triangle(high) - triangle(low - 1)};
}

}  // namespace

Linear Linear::Rule(std::vector<int64_t> coefficients, int64_t low, int64_t high, Condition inside,
                    Enforcement enforcement) {
  const auto [weight, when] = enforcement;
  // A hard rule costs the same in any shape, and the linear one tells a search how far off it is.
  const Row::Shape shape = weight == kForbidden ? Row::Shape::kLinear : Row::Shape::kStep;
  return {std::move(coefficients), {{}, low, high, weight, weight, shape}, true, when, inside};
}

int64_t Linear::SumOf(const Arguments& arguments) const {
  int64_t sum = 0;
  for (int i = 0; i < arguments.arity(); ++i) sum += coefficients[i] * arguments.NumberAt(i);
  return sum;
}

Cost Linear::Violation(const Arguments& arguments) const {
  const int64_t sum = SumOf(arguments);
  const int64_t distance = std::max(goal.low - sum, sum - goal.high);
  return Saturate(std::max<int64_t>(0, inside.In(arguments) ? distance : 1 - distance));
}

Cost Linear::Evaluate(const Arguments& arguments) const {
  return is_rule ? AsEnforcement().Evaluate(*this, arguments) : goal.Penalty(SumOf(arguments));
}

void Linear::Validate(FormChecker& check) const {
  if (is_rule && !AsEnforcement().Validate(check)) return;
  inside.Validate(check);
  if (!check.Require(coefficients.size() == check.arity(), "each variable needs one coefficient") ||
      !check.Require(check.numbers().size() == check.arity(), "each variable needs its numbers")) {
    return;
  }
  Wide magnitude = 0;
  for (int i = 0; i < check.arity() && magnitude <= kMaxRowSum; ++i) {
    const Numbering& numbers = check.numbers()[i];
    magnitude +=
        Magnitude(coefficients[i]) * std::max(Magnitude(numbers.min()), Magnitude(numbers.max()));
  }
  check.Require(magnitude <= kMaxRowSum,
                "the sum of the coefficients times the values overflows 2^60");
  LinearRows{{goal}}.Validate(check);
}

Cost Linear::Ceiling(const Ceilings& ceilings) const {
  if (IsHard(ceilings.top)) return 0;
  if (is_rule) return goal.excess;
  Row extremes = goal;
  for (int i = 0; i < ceilings.arity; ++i) {
    const Numbering& numbers = ceilings.numbers[i];
    if (coefficients[i] == 0) continue;
    for (const Wide number : {numbers.min(), numbers.max()}) {
      extremes.terms.push_back({.coefficient = static_cast<int64_t>(coefficients[i] * number)});
    }
  }
  return LinearRows{{std::move(extremes)}}.Ceiling(ceilings);
}

void Linear::Scale(const Scaler& scale) {
  scale(goal.shortage);
  scale(goal.excess);
}

LinearRows Linear::Expand(std::span<const Numbering> numbers) const {
  LinearRows expanded = {{goal}};
  Row& row = expanded.rows[0];
  row.terms.reserve(expanded_size);
  for (int i = 0; i < numbers.size(); ++i) {
    for (ValueIndex a = 0; a < numbers[i].size && coefficients[i] != 0; ++a) {
      if (numbers[i][a] != 0) row.terms.push_back({i, a, coefficients[i] * numbers[i][a]});
    }
  }
  row.Trim();
  return expanded;
}

int64_t Linear::CountExpansion(std::span<const Numbering> numbers) const {
  if (IsConditional()) return kForbidden;
  Wide terms = 2;
  Wide magnitude = 0;
  for (int i = 0; i < numbers.size(); ++i) {
    if (coefficients[i] == 0) continue;
    if (numbers[i].size > kMaxExpansion) return kForbidden;
    const auto& listed = numbers[i].listed;
    const bool spans_zero = numbers[i].min() <= 0 && numbers[i].max() >= 0;
    terms += numbers[i].size - (listed != nullptr ? std::ranges::count(*listed, 0) : spans_zero);
    const auto [negative, positive] = Totals(numbers[i]);
    magnitude += (positive - negative) * Magnitude(coefficients[i]);
    if (magnitude > kMaxRowSum) return kForbidden;
  }
  return Saturate(terms);
}

}  // namespace trailbound::internal
