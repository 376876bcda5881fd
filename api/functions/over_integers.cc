#include "api/functions/over_integers.h"

#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/functions/rows.h"
#include "api/solving/conditions.h"
#include "model/builders.h"
#include "model/evaluate.h"
#include "model/limits.h"

namespace trailbound::api {
namespace {

namespace build = internal::build;
using Limit = internal::Tasks::Limit;

// A rule of no variables is built, and checked, on this one. It then becomes a constant.
constexpr internal::VarId kNoVariable = -1;

// Converts one rule, and gathers its scope on the way. Checkpoints know a scope by its order, which
// is that of the calls of Place().
class RuleConverter {
 public:
  RuleConverter(const ModelData& data, internal::Cost weight) : data_(data), weight_(weight) {}

  template <typename Rule>
  build::Result operator()(const Rule& rule) {
    if constexpr (requires { rule.when; }) {
      internal::Form form = FormOf(rule);
      const internal::Enforcement enforcement = Close(rule.when);
      return build::Rule(scope_, std::move(form), enforcement);
    }
    return absl::InternalError("the function is no rule");
  }

  build::Result operator()(const Comparison& rule) {
    for (const Var x : rule.scope) Place(Operand(x));
    const std::optional<Condition> iff =
        rule.iff && rule.outside ? Negation(Checked(data_, *rule.iff)) : rule.iff;
    const internal::Condition inside = !iff && rule.outside ? build::kNeverHolds : Place(iff);
    const internal::Enforcement enforcement = Close(rule.when);
    return build::Compare(scope_, Coefficients(rule.coefficients, rule.scope.size()),
                          SumRange(rule.low, rule.high), inside, enforcement);
  }

 private:
  internal::Operand Place(const Operand& operand) {
    if (!operand.variable) return internal::Operand::Constant(operand.offset);
    const internal::VarId x = data_.IdOf(*operand.variable);
    if (const auto [low, high] = data_.BoundsOf(x);
        low < -internal::kMaxNumber || high > internal::kMaxNumber) {
      Refuse(absl::StrCat(data_.Describe(x), " has a value beyond ±2^53, the limit in a rule"));
    }
    scope_.variables.push_back(x);
    return {scope_.arity() - 1, operand.offset};
  }
  internal::Condition Place(const std::optional<Condition>& condition) {
    if (!condition) return build::kAlwaysHolds;
    const auto [x, relation, number] = Checked(data_, *condition);
    return {Place(Operand(x)), static_cast<internal::Condition::Relation>(relation), number};
  }
  internal::Tasks::Task Place(const Activity& task) {
    return {Place(task.start), Place(task.duration), Place(task.demand), Place(task.present)};
  }
  template <typename Part>
  auto PlaceEach(const std::vector<Part>& parts) {
    std::vector<decltype(Place(parts[0]))> placed;
    placed.reserve(parts.size());
    for (const Part& part : parts) placed.push_back(Place(part));
    return placed;
  }

  // Completes `scope_`, so it comes after all else has been placed.
  internal::Enforcement Close(const std::optional<Condition>& when) {
    const internal::Enforcement enforcement = {weight_, Place(when)};
    scope_ = scope_.arity() > 0 ? NumberedScope(data_, std::move(scope_.variables))
                                : build::Scope{{kNoVariable}, {1}};
    return enforcement;
  }

  internal::ClauseOf FormOf(const Clause& rule) { return {{}, PlaceEach(rule.conditions)}; }
  internal::ElementOf FormOf(const Element& rule) {
    return {{}, Place(rule.index), PlaceEach(rule.entries), Place(rule.result)};
  }
  internal::IntegerOperation FormOf(const Arithmetic& rule) {
    if (rule.operation < Operation::kMinimum || rule.operation > Operation::kPower) {
      Refuse("there is no such operation");
    }
    const auto op = static_cast<internal::IntegerOperation::Operator>(rule.operation);
    return {{}, op, PlaceEach(rule.operands), Place(rule.result)};
  }
  internal::Tour FormOf(const Circuit& rule) {
    return {{}, PlaceEach(rule.successors), rule.optional_nodes};
  }
  internal::Tasks FormOf(NoOverlap rule) {
    for (Activity& activity : rule.activities) activity.demand = 1;
    return {
        {}, rule.strict ? Limit::kStrictNoOverlap : Limit::kNoOverlap, PlaceEach(rule.activities)};
  }
  internal::Tasks FormOf(const Capacity& rule) {
    return {{}, Limit::kCapacity, PlaceEach(rule.activities), Place(rule.capacity)};
  }

  const ModelData& data_;
  internal::Cost weight_;
  build::Scope scope_;
};

}  // namespace

internal::Function ConvertRule(const ModelData& data, const CostFunction& rule,
                               internal::Cost weight) {
  internal::Function function = Take(std::visit(RuleConverter(data, weight), rule));
  if (function.scope.front() != kNoVariable) return function;
  return Constant(internal::Evaluate(function, internal::Assignment(1)));
}

}  // namespace trailbound::api
