#include "api/stepwise/division.h"

#include <algorithm>

#include "model/evaluate.h"
#include "model/limits.h"
#include "search/learning/enumeration.h"

namespace trailbound::api {
namespace {

constexpr internal::ValueIndex kFewValues = 64;

// Where intervals lead, the network leaves them all arithmetic but what a small table could state.
bool SuitsNetwork(const internal::Problem& problem, const internal::Function& function) {
  constexpr int kMaxArithmeticArity = 3;
  const bool is_arithmetic = !function.numbers.empty();
  const internal::ValueIndex most = is_arithmetic ? kFewValues : internal::kMaxDomainSize;
  return (!is_arithmetic || function.arity() <= kMaxArithmeticArity) &&
         std::ranges::all_of(function.scope,
                             [&](internal::VarId x) { return problem.variables[x].size <= most; });
}

}  // namespace

Division::Division(const internal::Problem& problem, const internal::Options& options)
    : network{.top = problem.top} {
  const bool intervals_lead = SuitsIntervals(problem, options);
  if (intervals_lead || std::ranges::any_of(problem.functions, internal::IsRule)) {
    intervals = {.variables = problem.variables, .top = problem.top};
  }
  for (const internal::Variable& variable : problem.variables) {
    is_listed.push_back(!intervals_lead || variable.size <= kFewValues);
  }
  for (const internal::Function& function : problem.functions) {
    if (intervals_lead || IsRule(function)) intervals->functions.push_back(function);
    if (intervals_lead && !SuitsNetwork(problem, function)) continue;
    network.functions.push_back(function);
    for (const internal::VarId x : function.scope) is_listed[x] = true;
  }
  for (internal::VarId x = 0; x < problem.num_variables(); ++x) {
    network.variables.push_back({is_listed[x] ? problem.variables[x].size : 1});
  }
}

}  // namespace trailbound::api
