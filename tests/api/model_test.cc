#include "tests/api/helpers.h"
#include "trailbound/io.h"
#include "trailbound/solve.h"

namespace trailbound {
namespace {

TEST(Cost, IsAnExactDecimal) {
  EXPECT_EQ(Cost(0.1) + Cost(0.2), Cost::Parse("0.3"));
  EXPECT_EQ(Cost(0.1 + 0.2), Cost::Parse("3e-1"));
  EXPECT_EQ(Cost::Parse("-0.050").ToString(), "-0.05");
  EXPECT_EQ((Cost(INT64_MAX) + 1).ToString(), "9223372036854775808");
  EXPECT_EQ(Cost(2.5).ToInteger(), std::nullopt);
  EXPECT_LT(Cost(1e30), Cost::Forbidden());
  for (const char* text : {"", ".", "1..2", "1e", "--1", "1e-19", "1e99", "0x1"}) {
    EXPECT_TRUE(Cost::Parse(text).is_nan()) << text;
  }
}

TEST(Model, KeepsNamesAndValues) {
  Model model;
  const Var size = *model.AddVariable("size", {40, -7, INT64_MAX});
  const Var colour = *model.AddEnumVariable("colour", {"red", "green"});
  EXPECT_EQ(*model.FindVariable("colour"), colour);
  EXPECT_EQ(*model.Values(size), (std::vector<Value>{40, -7, INT64_MAX}));
  EXPECT_EQ(*model.ValueName(size, -7), "-7");
  EXPECT_EQ(*model.ValueName(colour, 1), "green");
  EXPECT_EQ(model.Values(*model.AddRangeVariable("", INT64_MAX - 1, INT64_MAX))->back(), INT64_MAX);
}

TEST(Model, NamesTheCauseOfMisuse) {
  Model model;
  const Var x = *model.AddVariable("x", {1, 2});
  EXPECT_TRUE(FailsWith(model.AddVariable("x", {1}).status(), "already has a variable 'x'"));
  EXPECT_TRUE(FailsWith(model.AddVariable("y", {3, 1, 3}).status(), "3 is given twice"));
  EXPECT_TRUE(FailsWith(model.AddRangeVariable("y", INT64_MIN, INT64_MAX).status(), "limit"));
  EXPECT_TRUE(FailsWith(model.AddRangeVariable("y", 2, 1).status(), "at least one value"));
  EXPECT_TRUE(
      FailsWith(model.Add(Table{{x}, {1}}, "f"), "function f: the table has 1 costs for 2"));
  EXPECT_TRUE(FailsWith(model.Add(Table{{x}, {1, 0.5}}), "more decimals"));
  EXPECT_TRUE(FailsWith(model.Add(Table{{x}, {1, 1e18}}), "limit"));
  EXPECT_TRUE(FailsWith(model.Add(AllDifferent{{x, Var()}}), "no variable -1"));
  EXPECT_TRUE(FailsWith(model.Add(AllDifferent{{x}, -1}), "negative"));
  EXPECT_TRUE(FailsWith(model.Add(Sum{{x}, {INT64_MAX}}), "overflows"));
  EXPECT_TRUE(FailsWith(model.Evaluate(std::vector<Value>{0}).status(), "'x' has no value 0"));
  EXPECT_EQ(model.num_variables(), 1);
  EXPECT_EQ(model.num_functions(), 0);
}

TEST(Model, CopiesAreIndependent) {
  Model model;
  const Var x = *model.AddVariable("x", {0, 1});
  const Model copy = model;
  ASSERT_OK(model.Add(Table{{x}, {3, 4}}));
  EXPECT_EQ(Solve(model)->solution->cost, 3);
  EXPECT_EQ(Solve(copy)->solution->cost, 0);
}

TEST(Model, APenaltyLowersAnObjectiveThatIsMaximised) {
  Model model = *Model::Create({.maximize = true, .decimals = 1});
  const std::vector<Var> x = AddVariables(model, 2, {5, 6});
  ASSERT_OK(model.Add(Table{{x[0]}, {10.5, -1}}));
  ASSERT_OK(model.Add(Table{{x[1]}, {4, 2}}));
  ASSERT_OK(model.Add(AllDifferent{x, 1.5}));
  const Solution best = *Solve(model)->solution;
  EXPECT_EQ(best.cost, 13);
  EXPECT_EQ(model.Evaluate(best.values)->by_function, (std::vector<Cost>{10.5, 4, -1.5}));
}

TEST(Model, AFilesBoundOutlastsNewFunctions) {
  Model model = *ParseModel("m 1 2 1 10  2  1 0 0 2  0 3  1 8", "wcsp");
  ASSERT_OK(model.Add(Table{{Var(0)}, {7, -20}}));
  EXPECT_TRUE(model.Evaluate(std::vector<Value>{0})->total.is_forbidden());
  EXPECT_EQ(Solve(model)->solution->cost, -12);
}

TEST(Model, AFileWithNoBoundGainsNone) {
  Model model = *ParseModel("p cnf 1 2\n1 0\n-1 0\n", "cnf");
  ASSERT_OK(model.Add(Table{{Var(0)}, {500, 700}}));
  EXPECT_EQ(Solve(model)->solution.value().cost, 501);
}

TEST(Files, KeepValuesAsNamesOrSayThatTheyCannot) {
  Model model;
  const Var x = *model.AddVariable("x", {10, 20});
  ASSERT_OK(model.Add(Table{{x}, {4, 3}}));
  const std::string stem = testing::TempDir() + "model";
  ASSERT_OK(WriteModel(model, stem + ".cfn"));
  const Model read = *ReadModel(stem + ".cfn");
  EXPECT_EQ(*read.ValueName(x, Solve(read)->solution->values[0]), "20");
  EXPECT_TRUE(FailsWith(WriteModel(model, stem + ".wcsp"), "names"));
  ASSERT_OK(WriteModel(model, stem + ".wcsp", {.drop_names = true}));

  ASSERT_OK(WriteSolution(model, std::vector<Value>{20}, stem + ".sol"));
  EXPECT_EQ(*ReadSolution(model, stem + ".sol"), std::vector<Value>{20});
  EXPECT_EQ(*ReadSolution(read, stem + ".sol"), std::vector<Value>{1});
}

}  // namespace
}  // namespace trailbound
