#include "api/model/overflow.h"

#include <algorithm>
#include <memory>
#include <variant>

#include "api/errors.h"
#include "api/model/units.h"
#include "model/ceiling.h"
#include "model/expressions/expressions.h"

namespace trailbound::api {
namespace {

using internal::kMaxCost;

// The sum of the ranges of the costs, of those that are each below `limit`. It is 0 if the model or
// the options forbid the large totals anyway.
internal::Wide SpanOfCosts(const internal::Problem& problem, const Options& options,
                           internal::Cost limit) {
  if (problem.top < kMaxCost) return 0;
  if (options.upper_bound && InternalBound(problem.units, *options.upper_bound) < kMaxCost)
    return 0;
  internal::Wide span = 0;
  const auto add = [&](internal::Wide range) {
    range = std::min<internal::Wide>(range, kMaxCost);
    if (range < limit) span += range;
  };
  for (const internal::Function& function : problem.functions) {
    // Nothing is known of a user's own code, and each call of it is costly.
    if (!std::holds_alternative<internal::Opaque>(function.form)) {
      add(internal::MaxAllowedCost(problem, function));
    }
  }
  if (problem.expressions == nullptr) return span;
  for (const auto& [node, weight] : problem.expressions->objective) {
    const internal::expr::Entry& term = problem.expressions->graph[node];
    add(internal::Magnitude(weight) * (term.high - term.low));
  }
  return span;
}

}  // namespace

bool CanOverflow(const internal::Problem& problem, const Options& options) {
  constexpr int kMargin = 16;  // Flattening bounds the same costs less tightly.
  return kMargin * SpanOfCosts(problem, options, internal::kForbidden) >= kMaxCost;
}

// A single ceiling at the limit says only that the form knows no better one.
void CheckAllCountable(const internal::Problem& problem, const Options& options) {
  if (SpanOfCosts(problem, options, kMaxCost - 1) >= kMaxCost) RefuseOverflow();
}

void RefuseOverflow() {
  Refuse(
      "the costs' ranges add up to more than 18 digits, decimals included, so some solutions "
      "cannot "
      "be counted; use smaller weights or fewer decimals");
}

void DropCosts(internal::Problem& problem) {
  for (internal::Function& function : problem.functions) {
    std::visit([](auto& form) { form.Scale({.scale = 0}); }, function.form);
  }
  problem.units.offset = 0;
  if (problem.expressions == nullptr) return;
  const auto expressions = std::make_shared<internal::expr::Expressions>(*problem.expressions);
  expressions->objective.clear();
  expressions->least = 0;
  problem.expressions = expressions;
}

}  // namespace trailbound::api
