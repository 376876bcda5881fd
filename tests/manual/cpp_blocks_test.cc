// The manual's blocks of C++ that are not quoted from another source. test_manual.py checks that
// they are the same here as there.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <span>
#include <vector>

#include "trailbound/expressions.h"
#include "trailbound/solve.h"
#include "trailbound/testing.h"

namespace tb = trailbound;

namespace {

TEST(Embedding, AFirstModel) {
  testing::internal::CaptureStdout();
  tb::Model model;
  const tb::Var a = model.AddVariable("a", {101, 102}).value();
  const tb::Var b = model.AddVariable("b", {101, 102}).value();
  absl::Status status = model.Add(tb::Table{{a}, {0, 3}});
  status.Update(model.Add(tb::AllDifferent{.scope = {a, b}, .weight = 5}, "no clash"));

  const absl::StatusOr<tb::Result> result = tb::Solve(model, {.time_limit = 10});
  if (result.ok() && result->solution) std::cout << (*result->solution)[b];
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "102");
  EXPECT_TRUE(status.ok()) << status;
}

tb::Cost MyCost(std::span<const tb::Value> values) { return values.front() == values.back(); }

// Any lower bound will do: here, each variable's cheapest choice.
tb::Cost MyMinimum(std::span<const std::vector<tb::PricedValue>> choices) {
  tb::Cost total = 0;
  for (const auto& each : choices) {
    total = total + std::ranges::min(each, std::ranges::less(), &tb::PricedValue::price).price;
  }
  return total;
}

TEST(Embedding, TestingAFunction) {
  const absl::Status status = tb::TestCostFunction([](const std::vector<tb::Var>& scope) {
    return tb::Custom{scope, MyCost, MyMinimum};
  });
  EXPECT_TRUE(status.ok()) << status;
}

TEST(Modelling, RulesInCpp) {
  namespace ex = tb::ex;
  using tb::Named;
  tb::Model model;
  const tb::Var x = model.AddRangeVariable("x", 4, 9).value();
  const tb::Var y = model.AddRangeVariable("y", 0, 5).value();
  const std::vector week = {model.AddEnumVariable("monday", {"off", "on"}).value()};
  absl::Status status = model.Require(ex::Lt(x, y) && x + y <= 10, "budget");
  status.Update(
      model.PenalizePerUnit(ex::Count(ex::List(week), Named("off")) >= 2, 4, "two days off"));
  EXPECT_TRUE(status.ok()) << status;
  const tb::Solution best = tb::Solve(model).value().solution.value();
  EXPECT_EQ(best.cost.ToInteger(), 4);
  EXPECT_EQ(best[y], 5);
}

}  // namespace
