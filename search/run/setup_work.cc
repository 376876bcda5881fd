#include "search/run/setup_work.h"

#include <algorithm>
#include <variant>
#include <vector>

#include "model/evaluate.h"
#include "model/limits.h"

namespace trailbound::internal {

SetupWork::SetupWork(const Problem& problem) {
  Wide values = 0;
  for (const Variable& variable : problem.variables) {
    values += variable.size;
    is_listable &= variable.size <= kMaxDomainSize;
  }
  is_listable &= values <= kMaxTotalValues;
  Wide exact_work = 20 * values;
  Wide local_work = 200 * Wide{problem.num_variables()};
  std::vector<bool> is_listed(problem.variables.size());
  for (const Function& function : problem.functions) {
    for (const VarId x : function.scope) is_listed[x] = is_listed[x] || function.numbers.empty();
    exact_work += 2000;
    local_work += 200;
    if (const Table* table = function.table()) {
      exact_work += 15 * Wide{table->num_listed()};
      local_work += 3 * Wide{table->num_listed()};
      continue;
    }
    Wide terms = 0;
    for (const VarId x : function.scope)
      terms += std::min<ValueIndex>(problem.variables[x].size, kMaxDomainSize);
    local_work += function.numbers.empty() ? 30 * terms : 100 * function.arity();
    if (const auto* form = std::get_if<Automaton>(&function.form))
      terms += function.arity() * form->arcs.size();
    if (const auto* form = std::get_if<LinearRows>(&function.form)) {
      for (const Row& row : form->rows) terms += row.terms.size();
    }
    if (std::holds_alternative<Tasks>(function.form) && !IsRule(function))
      terms += std::min(ExpandedSize(function), kMaxExpansion);
    exact_work += 300 * terms;
  }
  constexpr int64_t kManyValues = 1'000'000;
  Wide listed = 0;
  for (VarId x = 0; x < problem.num_variables(); ++x)
    listed += is_listed[x] ? problem.variables[x].size : 1;
  is_mostly_ranges = values > kManyValues + 10 * listed;
  exact = Saturate(exact_work);
  local = Saturate(local_work);
}

}  // namespace trailbound::internal
