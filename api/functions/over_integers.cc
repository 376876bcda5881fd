#include "api/functions/over_integers.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/functions/rows.h"
#include "api/solving/conditions.h"
#include "model/evaluate.h"
#include "model/limits.h"

namespace trailbound::api {
namespace {

// A rule of no variables is built, and checked, on this one. It then becomes a constant.
constexpr internal::VarId kNoVariable = -1;

}  // namespace

internal::Operand RuleConverter::Place(const Operand& operand) {
  if (!operand.variable) return internal::Operand::Constant(operand.offset);
  const internal::VarId x = data_.IdOf(*operand.variable);
  if (const auto [low, high] = data_.BoundsOf(x);
      low < -internal::kMaxNumber || high > internal::kMaxNumber) {
    Refuse(absl::StrCat(data_.Describe(x), " has a value beyond ±2^53, the limit in a rule"));
  }
  scope_.variables.push_back(x);
  return {scope_.arity() - 1, operand.offset};
}

std::vector<internal::Operand> RuleConverter::Place(const std::vector<Operand>& operands) {
  std::vector<internal::Operand> placed;
  placed.reserve(operands.size());
  for (const Operand& operand : operands) placed.push_back(Place(operand));
  return placed;
}

internal::Condition RuleConverter::Place(const std::optional<Condition>& condition) {
  if (!condition) return internal::build::kAlwaysHolds;
  const auto [x, relation, number] = Checked(data_, *condition);
  return {Place(Operand(x)), static_cast<internal::Condition::Relation>(relation), number};
}

std::vector<internal::TaskSet::Task> RuleConverter::Place(const std::vector<Activity>& activities) {
  std::vector<internal::TaskSet::Task> tasks;
  tasks.reserve(activities.size());
  for (const auto& [start, duration, demand, present] : activities) {
    tasks.push_back({Place(start), Place(duration), Place(demand), Place(present)});
  }
  return tasks;
}

internal::Enforcement RuleConverter::Close() {
  const internal::Enforcement enforcement = {weight_, Place(when_)};
  scope_ = scope_.arity() > 0 ? NumberedScope(data_, std::move(scope_.variables))
                              : internal::build::Scope{{kNoVariable}, {1}};
  return enforcement;
}

internal::Function RuleConverter::Finish(internal::build::Result built) {
  internal::Function function = Take(std::move(built));
  if (function.scope.front() != kNoVariable) return function;
  return Constant(internal::Evaluate(function, internal::Assignment(1)));
}

internal::build::Result RuleConverter::Build(const Clause& rule) {
  std::vector<internal::Condition> conditions;
  conditions.reserve(rule.conditions.size());
  for (const Condition& condition : rule.conditions) conditions.push_back(Place(condition));
  const internal::Enforcement enforcement = Close();
  return internal::build::AnyOf(scope_, std::move(conditions), enforcement);
}

internal::build::Result RuleConverter::Build(const Comparison& rule) {
  for (const Var x : rule.scope) Place(Operand(x));
  const std::optional<Condition> iff =
      rule.iff && rule.outside ? Negation(Checked(data_, *rule.iff)) : rule.iff;
  const internal::Condition inside =
      !iff && rule.outside ? internal::build::kNeverHolds : Place(iff);
  const internal::Enforcement enforcement = Close();
  return internal::build::Compare(scope_, Coefficients(rule.coefficients, rule.scope.size()),
                                  SumRange(rule.low, rule.high), inside, enforcement);
}

internal::build::Result RuleConverter::Build(const Element& rule) {
  const internal::Operand index = Place(rule.index);
  std::vector<internal::Operand> entries = Place(rule.entries);
  const internal::Operand result = Place(rule.result);
  const internal::Enforcement enforcement = Close();
  return internal::build::Element(scope_, index, std::move(entries), result, enforcement);
}

internal::build::Result RuleConverter::Build(const Arithmetic& rule) {
  if (rule.operation < Operation::kMinimum || rule.operation > Operation::kPower) {
    Refuse("there is no such operation");
  }
  std::vector<internal::Operand> operands = Place(rule.operands);
  const internal::Operand result = Place(rule.result);
  const internal::Enforcement enforcement = Close();
  return internal::build::Operation(scope_, static_cast<internal::build::Operator>(rule.operation),
                                    std::move(operands), result, enforcement);
}

internal::build::Result RuleConverter::Build(const Circuit& rule) {
  std::vector<internal::Operand> successors = Place(rule.successors);
  const internal::Enforcement enforcement = Close();
  return internal::build::Circuit(scope_, std::move(successors), rule.optional_nodes, enforcement);
}

internal::build::Result RuleConverter::Build(const NoOverlap& rule) {
  std::vector<Activity> activities = rule.activities;
  for (Activity& activity : activities) activity.demand = 1;
  std::vector<internal::TaskSet::Task> tasks = Place(activities);
  const internal::Enforcement enforcement = Close();
  return internal::build::NoOverlap(scope_, std::move(tasks), rule.strict, enforcement);
}

internal::build::Result RuleConverter::Build(const Capacity& rule) {
  std::vector<internal::TaskSet::Task> tasks = Place(rule.activities);
  const internal::Operand capacity = Place(rule.capacity);
  const internal::Enforcement enforcement = Close();
  return internal::build::WithinCapacity(scope_, std::move(tasks), capacity, enforcement);
}

}  // namespace trailbound::api
