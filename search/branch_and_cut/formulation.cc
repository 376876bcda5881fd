#include "search/branch_and_cut/formulation.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "lp/linearize.h"
#include "lp/network_lp.h"
#include "lp/strengthen.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {
namespace {

// For each function. The smallest come first, for as long as there is room.
std::vector<bool> ChooseLinearized(const Problem& problem, Meter& meter) {
  std::vector<std::pair<int64_t, size_t>> by_size;
  for (const Function& function : problem.functions) {
    meter.Charge(function.table() != nullptr ? function.table()->num_listed() : 0);
    if (meter.Stopped()) break;
    by_size.emplace_back(EstimateTerms(problem, function), by_size.size());
  }
  std::ranges::sort(by_size);
  std::vector<bool> chosen(problem.functions.size());
  int64_t room = Param<"lp.max_terms">(meter);
  for (const auto& [terms, f] : by_size) {
    if (terms > std::min(room, kMaxFunctionTerms)) break;
    room -= terms;
    chosen[f] = true;
  }
  return chosen;
}

Cost CommonDivisor(const LinearProgram& program) {
  const Wide unit = Wide{1} << program.fraction_bits;
  Wide divisor = program.exact ? program.constant * unit : 1;
  for (int j = 0; j < program.num_columns() && divisor != 1; ++j) {
    divisor = GreatestCommonDivisor(divisor, program.costs[j]);
  }
  divisor = Magnitude(divisor) / GreatestCommonDivisor(divisor, unit);
  return divisor < kMaxCost ? static_cast<Cost>(divisor) : 1;
}

}  // namespace

Formulation Formulate(const Problem& problem, Meter& meter) {
  const std::vector<bool> chosen = ChooseLinearized(problem, meter);
  Problem propagated = {.variables = problem.variables, .top = problem.top};
  std::vector<const Function*> linearized;
  for (size_t f = 0; f < chosen.size() && !meter.Stopped(); ++f) {
    const Function& function = problem.functions[f];
    chosen[f] ? linearized.push_back(&function) : propagated.functions.push_back(function);
  }
  LinearProgram program = Linearize(problem, linearized, Param<"lp.compact_tables">(meter), meter);
  if (Param<"lp.presolve">(meter)) Strengthen(program, meter);
  const Cost granularity = CommonDivisor(program);
  return {std::move(program), std::move(propagated), granularity};
}

}  // namespace trailbound::internal
