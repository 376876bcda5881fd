#include "api/model/caveats.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_cat.h"
#include "api/model/units.h"

namespace trailbound::api {
namespace {

using internal::Caveats;

// That an optimum was kept is known only of the model as it was read.
internal::Wide LeastMissed(const ModelData& data, Question question) {
  if (data.caveats.is_whole) return Caveats::kNoLimit;
  const bool is_changed = !data.as_read || question == Question::kBestUnderAssumptions;
  return is_changed ? -Caveats::kNoLimit : data.caveats.least_missed;
}

// Within the tolerance that solvers of these formats have: a little, and what doubles lose.
bool Meets(const internal::FloatRow& row, const std::vector<Value>& values) {
  constexpr long double kAbsolute = 1e-6;
  constexpr long double kRelative = 1e-14;
  long double sum = 0;
  long double size = 0;
  for (const auto& [x, coefficient] : row.terms) {
    sum += coefficient * values[x];
    size += std::abs(coefficient * values[x]);
  }
  return std::max(row.low - sum, sum - row.high) <= kAbsolute + kRelative * size;
}

}  // namespace

Cost BoundOfFile(const ModelData& data, const Cost& bound, Question question) {
  const internal::Units& units = data.problem.units;
  const internal::Wide least = LeastMissed(data, question);
  if (least == Caveats::kNoLimit) return bound;
  if (least == -Caveats::kNoLimit) {
    return (units.maximize ? 1 : -1) * std::numeric_limits<double>::infinity();
  }
  const Cost missed = UserTerm(units, least);
  if (bound.is_forbidden()) return missed;
  return units.maximize ? std::max(bound, missed) : std::min(bound, missed);
}

void Qualify(const ModelData& data, Question question, Result& result) {
  for (const internal::FloatRow& row : data.caveats.rounded_rows) {
    if (!result.solution || Meets(row, result.solution->values)) continue;
    result.warnings.push_back(absl::StrCat(
        "the best solution of the rounded rows breaks '", row.name,
        "' as written, so it is withheld; tighter bounds or fewer digits need less rounding"));
    result.solution.reset();
    result.outcome = Outcome::kUnknown;
  }
  if (data.caveats.is_whole) return;
  result.bound = BoundOfFile(data, result.bound, question);
  const bool stands = result.outcome == Outcome::kOptimal
                          ? result.bound == result.solution->cost
                          : LeastMissed(data, question) == Caveats::kNoLimit;
  const bool is_proof =
      result.outcome == Outcome::kOptimal || result.outcome == Outcome::kInfeasible;
  if (!is_proof || (stands && (question != Question::kAll || !result.solution))) return;
  result.outcome = result.solution ? Outcome::kFeasible : Outcome::kUnknown;
  result.core = {};
  result.warnings.emplace_back(
      "the search is complete only within ranges that the file does not give, so nothing is "
      "proved; "
      "give every variable bounds");
}

}  // namespace trailbound::api
