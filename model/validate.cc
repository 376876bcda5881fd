#include "model/validate.h"

#include <string>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "model/limits.h"

namespace trailbound::internal {

absl::Status ValidateForm(const Function& function, std::span<const int> sizes) {
  FormChecker check(sizes, function.numbers);
  const int least = std::holds_alternative<Extension>(function.form) ? 0 : 1;
  if (check.InRange("the number of variables in the scope", function.arity(), least, kMaxArity)) {
    check.Require(function.symbols.empty() || check.HasOnePerValue(function.symbols),
                  "each value needs one symbol");
    for (const std::vector<Symbol>& symbols : function.symbols) {
      for (const Symbol symbol : symbols) check.InRange("a symbol", symbol, 0, kMaxSymbol);
    }
    std::visit([&](const auto& form) { form.Validate(check); }, function.form);
  }
  return check.status();
}

absl::Status ValidateFunction(const Problem& problem, const Function& function) {
  Checker check;
  for (const VarId x : function.scope) {
    if (!check.InRange("a variable", x, 0, problem.num_variables() - 1)) return check.status();
    if (function.numbers.empty() &&
        !check.InRange("the size of a domain whose values this function lists",
                       problem.variables[x].size, 1, kMaxDomainSize)) {
      return check.status();
    }
  }
  return ValidateForm(function, problem.SizesOf(function.scope));
}

absl::Status ValidateProblem(const Problem& problem) {
  Checker check;
  check.InRange("the number of variables", std::ssize(problem.variables), 0, kMaxVariables);
  check.InRange("the forbidden cost", problem.top, 0, kMaxCost);
  check.InRange("the number of decimals", problem.units.decimals, 0, kMaxDecimals);
  for (const Variable& variable : problem.variables) {
    check.InRange("a domain's size", variable.size, 1, kMaxIntervalSize);
    check.Require(variable.value_names.empty() || variable.value_names.size() == variable.size,
                  "a variable must name all its values or none");
  }
  if (!check.status().ok()) return check.status();
  std::vector<bool> listed(problem.variables.size());
  int64_t num_values = 0;
  for (size_t i = 0; i < problem.functions.size(); ++i) {
    const Function& function = problem.functions[i];
    if (const absl::Status status = ValidateFunction(problem, function); !status.ok()) {
      const std::string name = function.name.empty() ? absl::StrCat(i) : function.name;
      return absl::InvalidArgumentError(absl::StrCat("function ", name, ": ", status.message()));
    }
    if (!function.numbers.empty()) continue;
    for (const VarId x : function.scope) {
      num_values += listed[x] ? 0 : problem.variables[x].size;
      listed[x] = true;
    }
  }
  check.InRange("the number of values in all domains", num_values, 0, kMaxTotalValues);
  return check.status();
}

}  // namespace trailbound::internal
