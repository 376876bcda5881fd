// The keywords' tests cover each builder on plain indices; these cover the rest of model/.
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "model/builders.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "model/units.h"
#include "model/validate.h"

namespace trailbound::internal {
namespace {

build::Scope ScopeWithValues() { return {{0, 1, 2}, {2, 3, 2}, {{-5, 10}, {10, 3, -5}, {3, 7}}}; }

Cost CostOf(const build::Result& function, const Assignment& tuple) {
  EXPECT_TRUE(function.ok()) << function.status();
  return function.ok() ? Evaluate(*function, tuple) : -1;
}

std::string Rescaled(const char* text, int decimals, Rounding rounding) {
  const std::optional<Wide> scaled = ParseDecimal(text, decimals, rounding);
  return scaled ? FormatDecimal(*scaled, decimals) : "none";
}

TEST(Table, SparseAndDenseAgreeAndTheLaterTupleCounts) {
  const auto sparse = Table::Sparse({9, 9}, 4, {5, 1, 0, 8, 5, 1}, {7, 0, 2});
  ASSERT_FALSE(sparse->is_dense());
  EXPECT_EQ(sparse->num_listed(), 2);
  const auto dense = Table::Dense({9, 9}, sparse->DenseCosts());
  dense->ForEachListed([&](Tuple tuple, Cost cost) { EXPECT_EQ(sparse->At(tuple), cost); });
  EXPECT_EQ(dense->At(Assignment{5, 1}), 2);
  EXPECT_EQ(dense->At(Assignment{0, 8}), 0);
  EXPECT_EQ(dense->At(Assignment{8, 8}), 4);
}

TEST(Builders, CompareTheUsersValuesAndNotTheirIndices) {
  const build::Scope scope = ScopeWithValues();
  EXPECT_EQ(CostOf(build::AllDifferentVar(scope, 6), {0, 0, 0}), 0);
  EXPECT_EQ(CostOf(build::AllDifferentDec(scope, 6), {0, 2, 1}), 6);
  EXPECT_EQ(CostOf(build::NValue(scope, 3, 3, 2), {1, 0, 0}), 2);
  EXPECT_EQ(CostOf(build::CardinalityDec(scope, {{3, 0, 1, 0, 5}, {99, 1, 1, 2, 0}}), {0, 1, 0}),
            7);
  EXPECT_EQ(CostOf(build::Among(scope, {-5, 7}, {0, 1}, {4}), {0, 2, 1}), 8);
  EXPECT_EQ(CostOf(build::Sum(scope, {2, 1, -1}, {0, 0}, {1}), {0, 1, 1}), 14);
  EXPECT_EQ(CostOf(build::Disjunctive(scope, {10, 2, 1}, 1), {0, 1, 0}), 3);
  EXPECT_EQ(CostOf(build::Maximum(scope, 1, {{1, -5, 9}}), {0, 2, 0}), 9);
  const build::Language tens = {1, {{0, 0}}, {{0, 0}}, {{0, 10, 0}}};
  EXPECT_EQ(CostOf(build::Regular(scope, tens, 5), {1, 0, 0}), 5);
}

TEST(Builders, RefuseWhatWouldBeInvalid) {
  const build::Scope scope = ScopeWithValues();
  EXPECT_FALSE(build::AllDifferentDec(scope, -1).ok());
  EXPECT_FALSE(build::SameVar(scope, 1).ok());
  EXPECT_FALSE(build::Knapsack(scope, {{3, 0, 1}}, 1).ok());
  EXPECT_FALSE(build::Sum(scope, {kMaxRowSum, 1, 1}, {}, {}).ok());
  EXPECT_FALSE(build::Regular(scope, {1, {}, {}, {{0, 0, 1}}}).ok());
  EXPECT_FALSE(build::CardinalityByVar(scope, {{3, 0, 1}, {3, 1, 1}}, 1).ok());
}

TEST(Evaluate, SaturatesInsteadOfOverflowing) {
  Problem problem = {.variables = {{1}}};
  problem.functions.assign(20, TableFunction({0}, Table::Dense({1}, {kMaxCost - 1})));
  EXPECT_EQ(TotalCost(problem, Assignment{0}), kForbidden);
  const Row row = {.low = kMaxRowSum, .shortage = kMaxCost, .shape = Row::Shape::kQuadratic};
  EXPECT_EQ(row.Penalty(-kMaxRowSum), kForbidden);
}

TEST(Ceiling, BoundsEveryAllowedCost) {
  const build::Scope scope = {{0, 1, 2, 3}, {3, 3, 3, 3}};
  const build::Language word = {3, {{0, 2}}, {{2, 1}}, {{0, 1, 1, 4}, {1, 2, 2, 3}}};
  Problem problem = {.variables = {{3}, {3}, {3}, {3}}};
  for (const build::Result& function :
       {build::AllDifferentVar(scope, 3), build::AllDifferentDec(scope, 3),
        build::SameVal(scope, 2), build::CardinalityByVar(scope, {{0, 9, 9}, {1, 0, 0}}, 2),
        build::NValue(scope, 7, 0, 5), build::Regular(scope, word, 5, 6),
        build::Minimum(scope, 8, {}),
        build::ContextFree(scope, {1, 0, {{0, 1, 2}}, {{0, 0, 0, 3}}}, 4),
        build::Sum(scope, {1, -2, 3, 1}, {2, 3}, {2, Row::Shape::kQuadratic})}) {
    ASSERT_TRUE(function.ok());
    problem.functions.push_back(*function);
    Assignment tuple(4);
    do {
      ASSERT_LE(Evaluate(*function, tuple), MaxAllowedCost(problem, *function));
    } while (NextTuple(scope.sizes, tuple));
  }
  EXPECT_LT(TightTop(problem), 10'000);
}

TEST(Validate, NamesTheFunctionAtFault) {
  Problem problem = {.variables = {{2}},
                     .functions = {TableFunction({0}, Table::Dense({2}, {0, 1}))}};
  EXPECT_TRUE(ValidateProblem(problem).ok());
  EXPECT_FALSE(ValidateFunction(problem, TableFunction({0}, Table::Dense({3}, {0, 1, 2}))).ok());
  problem.functions[0].name = "late";
  problem.functions[0].scope = {1};
  EXPECT_EQ(ValidateProblem(problem).message(),
            "function late: a variable is 1, but must be from 0 to 0");
}

TEST(Units, DecimalsRoundOnlyAsAsked) {
  EXPECT_EQ(Rescaled("-1.25e1", 2, Rounding::kExact), "-12.50");
  EXPECT_EQ(Rescaled("9007199254740993", 0, Rounding::kExact), "9007199254740993");
  EXPECT_EQ(Rescaled("-.05", 1, Rounding::kExact), "none");
  EXPECT_EQ(Rescaled("-.05", 1, Rounding::kNearest), "-0.1");
  EXPECT_EQ(Rescaled("-.01", 1, Rounding::kDown), "-0.1");
  EXPECT_EQ(Rescaled("1e-99", 1, Rounding::kUp), "0.1");
  EXPECT_EQ(Rescaled("-1.99", 1, Rounding::kTowardZero), "-1.9");
  for (const char* bad : {"", ".", "1e", "1,5", "--1", "1e99"}) {
    EXPECT_EQ(Rescaled(bad, 0, Rounding::kNearest), "none") << bad;
  }
}

TEST(Units, ABoundAdmitsJustTheBetterTotals) {
  const Units units = {.offset = -50, .decimals = 1, .maximize = true};
  EXPECT_EQ(FormatCost(units, 15), "3.5");
  EXPECT_EQ(ParseBound(units, "3.5"), 15);
  EXPECT_EQ(ParseBound(units, "3.49"), 16);
  EXPECT_EQ(ParseBound(units, "7"), 0);
}

}  // namespace
}  // namespace trailbound::internal
