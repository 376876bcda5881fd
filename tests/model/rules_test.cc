#include <vector>

#include "gtest/gtest.h"
#include "model/builders.h"
#include "model/evaluate.h"
#include "model/validate.h"

namespace trailbound::internal {
namespace {

using Relation = Condition::Relation;
using Operator = IntegerOperation::Operator;

// Each variable is any number that there can be.
build::Scope WideScope(std::vector<VarId> variables) {
  const size_t arity = variables.size();
  return {.variables = std::move(variables),
          .sizes = std::vector<int>(arity, INT32_MAX),
          .numbers = std::vector<Numbering>(arity, {kMaxIntervalSize, -kMaxNumber})};
}

bool RuleHolds(const build::Result& function, Assignment numbers) {
  for (int64_t& number : numbers) number += kMaxNumber;
  return EvaluateIn(function.value(), numbers) == 0;
}

TEST(Rules, DivisionRoundsTowardsZeroAndNeedsADivisor) {
  const auto make = [](Operator op) {
    return build::Rule(WideScope({0, 1, 2}), IntegerOperation{{}, op, {{0}, {1}}, {2}});
  };
  EXPECT_TRUE(RuleHolds(make(Operator::kQuotient), {-7, 2, -3}));
  EXPECT_TRUE(RuleHolds(make(Operator::kRemainder), {-7, 2, -1}));
  EXPECT_TRUE(RuleHolds(make(Operator::kRemainder), {7, -2, 1}));
  EXPECT_FALSE(RuleHolds(make(Operator::kQuotient), {0, 0, 0}));
  EXPECT_TRUE(RuleHolds(make(Operator::kPower), {-2, 3, -8}));
  EXPECT_TRUE(RuleHolds(make(Operator::kPower), {2, -1, 0}));
  EXPECT_FALSE(RuleHolds(make(Operator::kPower), {2, kMaxNumber, 0}));
  EXPECT_FALSE(RuleHolds(make(Operator::kProduct), {int64_t{1} << 32, int64_t{1} << 32, 0}));
}

TEST(Rules, AComparisonIsReifiedHalfReifiedOrNegated) {
  const build::Scope scope = WideScope({0, 1, 2});
  const Condition flag = {{2}, Relation::kEqual, 1};
  const auto reified = build::Compare(scope, {1, -1}, {0, 0}, flag);
  const auto differ = build::Compare(scope, {1, -1}, {0, 0}, build::kNeverHolds, {.when = flag});
  for (const int64_t y : {4, 5}) {
    for (const int64_t b : {0, 1}) {
      EXPECT_EQ(RuleHolds(reified, {4, y, b}), (y == 4) == (b == 1));
      EXPECT_EQ(RuleHolds(differ, {4, y, b}), y != 4 || b == 0);
    }
  }
  EXPECT_FALSE(build::Compare(scope, {1000, 1}, {0, 0}).ok());
}

TEST(Rules, ARepeatedVariableTakesOnePosition) {
  const auto element =
      build::Rule(WideScope({1, 0, 1}), ElementOf{{}, {0, -1}, {{1}, {2, 5}}, {1}});
  EXPECT_EQ(element->scope, (std::vector<VarId>{1, 0}));
  EXPECT_TRUE(RuleHolds(element, {7, 2}));
  EXPECT_FALSE(RuleHolds(element, {8, 2}));
  EXPECT_FALSE(RuleHolds(element, {8, 3}));
  EXPECT_FALSE(build::Rule(WideScope({0, 0}), ClauseOf{{}, {{{2}}}}).ok());
}

TEST(Rules, ACircuitIsOneCycle) {
  const auto make = [](bool optional) {
    return build::Rule(WideScope({0, 1, 2, 3}), Tour{{}, {{0}, {1}, {2}, {3}}, optional});
  };
  EXPECT_TRUE(RuleHolds(make(false), {2, 0, 3, 1}));
  EXPECT_FALSE(RuleHolds(make(true), {1, 0, 3, 2}));
  EXPECT_FALSE(RuleHolds(make(false), {0, 2, 3, 1}));
  EXPECT_TRUE(RuleHolds(make(true), {0, 2, 3, 1}));
  EXPECT_TRUE(RuleHolds(make(true), {0, 1, 2, 3}));
  EXPECT_FALSE(RuleHolds(make(true), {0, 1, 2, 4}));
}

TEST(Rules, OnlyAStrictNoOverlapKeepsATaskOfNoLengthOutOfAnother) {
  const build::Scope scope = WideScope({0, 1, 2});
  const std::vector<Tasks::Task> tasks = {
      {Operand::Constant(0), Operand::Constant(4)},
      {.start = {0}, .duration = {1}, .present = {{2}, Relation::kAtLeast, 1}}};
  const auto strict = build::Rule(scope, Tasks{{}, Tasks::Limit::kStrictNoOverlap, tasks});
  EXPECT_TRUE(RuleHolds(build::Rule(scope, Tasks{{}, Tasks::Limit::kNoOverlap, tasks}), {2, 0, 1}));
  EXPECT_TRUE(
      RuleHolds(build::Rule(scope, Tasks{{}, Tasks::Limit::kCapacity, tasks, Operand::Constant(1)}),
                {2, 0, 1}));
  EXPECT_FALSE(
      RuleHolds(build::Rule(scope, Tasks{{}, Tasks::Limit::kCapacity, tasks, Operand::Constant(1)}),
                {3, 1, 1}));
  EXPECT_FALSE(RuleHolds(strict, {2, 0, 1}));
  EXPECT_TRUE(RuleHolds(strict, {0, 0, 1}));
  EXPECT_TRUE(RuleHolds(strict, {2, -1, 0}));
  EXPECT_FALSE(RuleHolds(strict, {9, -1, 1}));
}

TEST(Rules, OnlyFunctionsThatListNoValuesTakeAWideInterval) {
  Problem problem = {.variables = {{kMaxIntervalSize}}};
  problem.functions.push_back(*build::Rule(WideScope({0}), ClauseOf{{}, {{{0}}}}));
  EXPECT_TRUE(ValidateProblem(problem).ok());
  problem.functions.push_back({{0}, Cardinality{}});
  EXPECT_FALSE(ValidateProblem(problem).ok());
}

}  // namespace
}  // namespace trailbound::internal
