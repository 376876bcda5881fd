// The objective, which is minimised in whole units.
#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/cpsat/constraints.h"
#include "model/limits.h"

namespace trailbound::internal::cpsat {
namespace {

// Whether a product is whole but for the rounding of doubles.
bool IsWhole(double number) {
  constexpr double kRoundingOfDoubles = 1e-14;
  return std::abs(number - std::round(number)) <= kRoundingOfDoubles * std::abs(number);
}

}  // namespace

ObjectiveScale AddIntegerObjective(Builder& builder, const Message& message) {
  enum Field { kVariables = 1, kOffset = 2, kFactor = 3, kCoefficients = 4, kDomain = 5 };
  expr::Graph& graph = builder.graph();
  std::vector<Term> terms =
      builder.Terms(message.AllIntegers(kVariables), message.AllIntegers(kCoefficients));
  Wide span = 0;
  for (const auto& [node, weight] : terms)
    span = expr::Clamped(span + Magnitude(weight) * (graph[node].high - graph[node].low));
  if (span >= kMaxCost) RefuseModel("the objective spans more than 18 digits");
  if (message.Has(kDomain))
    builder.Require(graph.Within(graph.Sum(terms), SetOfEnds(message.AllIntegers(kDomain))));
  builder.Minimize(std::move(terms));
  const double factor = message.Real(kFactor) == 0 ? 1 : message.Real(kFactor);
  return {factor, factor * message.Real(kOffset)};
}

// The unit is the largest power of ten that makes every coefficient whole. If there is none, it is
// the least that keeps totals exact in a double, and the coefficients are rounded.
ObjectiveScale AddRealObjective(Builder& builder, const Message& message) {
  enum Field { kVariables = 1, kCoefficients = 2, kOffset = 3, kMaximize = 4 };
  const Integers references = message.AllIntegers(kVariables);
  const std::vector<double> reals = message.AllReals(kCoefficients);
  std::vector<Term> terms = builder.Terms(references, Integers(reals.size()));
  const auto reach_of = [&](size_t i) {
    const expr::Entry& entry = builder.graph()[terms[i].node];
    return static_cast<double>(std::max({-entry.low, entry.high, int64_t{1}}));
  };
  double reach = 0;
  for (size_t i = 0; i < terms.size(); ++i) reach += std::abs(reals[i]) * reach_of(i);
  if (!std::isfinite(reach)) RefuseModel("a coefficient of the objective is not finite");

  constexpr auto kMostUnits = static_cast<double>(kMaxNumber);
  double scale = 1;
  while (scale * reach > kMostUnits) scale /= 10;
  const auto is_whole = [&](double real) { return IsWhole(real * scale); };
  while (!std::ranges::all_of(reals, is_whole) && 10 * scale * reach <= kMostUnits) scale *= 10;

  const double sign = message.Integer(kMaximize) != 0 ? -1 : 1;
  ObjectiveScale objective = {sign / scale, message.Real(kOffset)};
  for (size_t i = 0; i < terms.size(); ++i) {
    const double units = reals[i] * scale;
    terms[i].coefficient = std::llround(sign * units);
    if (!IsWhole(units))
      objective.error += std::abs(units - std::round(units)) / scale * reach_of(i);
  }
  builder.Minimize(std::move(terms));
  return objective;
}

}  // namespace trailbound::internal::cpsat
