// The builders of the rules over integers.
#include <algorithm>
#include <map>
#include <utility>
#include <variant>

#include "model/builders.h"
#include "model/evaluate.h"
#include "model/validate.h"

namespace trailbound::internal::build {
namespace {

// Gives each variable of a scope one position, however often it occurs.
class DistinctScope {
 public:
  explicit DistinctScope(const Scope& scope) {
    std::vector<Numbering> numbers = scope.Numbers();
    std::map<VarId, int> first;
    for (int i = 0; i < scope.arity(); ++i) {
      const auto [entry, is_new] = first.try_emplace(scope.variables[i], function_.arity());
      merged_.push_back(entry->second);
      if (!is_new) continue;
      function_.scope.push_back(scope.variables[i]);
      function_.numbers.push_back(std::move(numbers[i]));
      sizes_.push_back(scope.sizes[i]);
    }
  }

  int arity() const { return function_.arity(); }
  // A position outside the scope stays outside, for validation to refuse.
  int Moved(int position) const {
    return position >= 0 && position < std::ssize(merged_) ? merged_[position] : position;
  }
  void Move(Operand& operand) const { operand.position = Moved(operand.position); }

  Result Finish(Form form) {
    function_.form = std::move(form);
    if (absl::Status status = ValidateForm(function_, sizes_); !status.ok()) return status;
    return std::move(function_);
  }

 private:
  Function function_;
  std::vector<int> sizes_;
  std::vector<int> merged_;
};

}  // namespace

Result Rule(const Scope& scope, Form form, Enforcement enforcement) {
  DistinctScope distinct(scope);
  distinct.Move(enforcement.when.operand);
  const auto place = [&](auto& rule) {
    if constexpr (requires { rule.enforcement; }) {
      rule.enforcement = enforcement;
      rule.ForEachOperand([&](Operand& operand) { distinct.Move(operand); });
    }
  };
  std::visit(place, form);
  return distinct.Finish(std::move(form));
}

Result Compare(const Scope& scope, const std::vector<int64_t>& coefficients, Range range,
               Condition inside, Enforcement enforcement) {
  if (std::ssize(coefficients) > scope.arity()) {
    return absl::InvalidArgumentError("there are more coefficients than variables");
  }
  DistinctScope distinct(scope);
  std::vector<Wide> sums(distinct.arity());
  for (int i = 0; i < std::ssize(coefficients); ++i) sums[distinct.Moved(i)] += coefficients[i];
  distinct.Move(inside.operand);
  distinct.Move(enforcement.when.operand);
  Linear form = Linear::Rule({}, range.low, range.high, inside, enforcement);
  // A clamped coefficient is still too large, so validation refuses it.
  for (const Wide sum : sums) {
    form.coefficients.push_back(
        static_cast<int64_t>(std::clamp<Wide>(sum, -kMaxRowSum - 1, kMaxRowSum + 1)));
  }
  Result function = distinct.Finish(std::move(form));
  if (function.ok()) CountExpansion(*function);
  return function;
}

}  // namespace trailbound::internal::build
