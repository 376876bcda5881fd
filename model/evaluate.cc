#include "model/evaluate.h"

#include <utility>
#include <variant>
#include <vector>

#include "boost/container/small_vector.hpp"
#include "model/expressions/expressions.h"

namespace trailbound::internal {

Cost Evaluate(const Function& function, Tuple tuple) {
  const Arguments arguments = {tuple, function.symbols, function.numbers};
  return std::visit([&](const auto& form) { return form.Evaluate(arguments); }, function.form);
}

Cost EvaluateIn(const Function& function, Tuple assignment) {
  boost::container::small_vector<ValueIndex, 32> tuple(function.scope.size());
  for (int i = 0; i < function.arity(); ++i) tuple[i] = assignment[function.scope[i]];
  return Evaluate(function, Tuple(tuple.data(), tuple.size()));
}

Cost TotalCost(const Problem& problem, Tuple assignment) {
  Cost total = problem.expressions == nullptr ? 0 : problem.expressions->CostOf(assignment);
  for (const Function& function : problem.functions) {
    total = SaturatingAdd(total, EvaluateIn(function, assignment));
  }
  return total;
}

bool IsRule(const Function& function) {
  if (const auto* sum = std::get_if<Linear>(&function.form)) return sum->is_rule;
  if (const auto* tasks = std::get_if<Tasks>(&function.form)) return !tasks->by_overload;
  return !function.numbers.empty();
}

const char* KindOf(const Function& function) {
  if (!function.numbers.empty() && !IsRule(function)) return LinearRows::kKind;
  if (std::holds_alternative<Linear>(function.form)) return "comparison";
  return std::visit([]<typename Kind>(const Kind&) { return Kind::kKind; }, function.form);
}

Function ScaleFunction(Function function, Cost scale, Cost top) {
  if (scale > 1) std::visit([&](auto& form) { form.Scale({scale, top}); }, function.form);
  function.offset *= scale;
  return function;
}

int64_t ExpandedSize(const Function& function) {
  const auto size = [](const auto& form) -> int64_t {
    if constexpr (requires { form.expanded_size; }) return form.expanded_size;
    return kForbidden;
  };
  return std::visit(size, function.form);
}

void CountExpansion(Function& function) {
  const auto count = [&](auto& form) {
    if constexpr (requires { form.expanded_size; })
      form.expanded_size = form.CountExpansion(function.numbers);
  };
  std::visit(count, function.form);
}

LinearRows Expand(const Function& function) {
  const auto expand = [&](const auto& form) -> LinearRows {
    if constexpr (requires { form.expanded_size; }) return form.Expand(function.numbers);
    return {};
  };
  return std::visit(expand, function.form);
}

std::shared_ptr<const Table> Tabulate(const Function& function, std::span<const int> sizes) {
  std::vector<Cost> costs;
  Assignment tuple(sizes.size());
  do {
    costs.push_back(Evaluate(function, tuple));
  } while (NextTuple(sizes, tuple));
  return Table::Dense({sizes.begin(), sizes.end()}, std::move(costs));
}

}  // namespace trailbound::internal
