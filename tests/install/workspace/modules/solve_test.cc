// A user's test, whose own Abseil and GoogleTest read the statuses that trailbound returns.
#include "trailbound/solve.h"

#include "absl/status/status.h"
#include "gtest/gtest.h"

namespace {

TEST(Trailbound, RefusesAShortTableAndSolvesAWholeOne) {
  trailbound::Model model;
  const trailbound::Var x = model.AddVariable("x", {1, 2}).value();
  EXPECT_TRUE(absl::IsInvalidArgument(model.Add(trailbound::Table{{x}, {7}})));
  ASSERT_EQ(model.Add(trailbound::Table{{x}, {7, 4}}), absl::OkStatus());
  const absl::StatusOr<trailbound::Result> result = trailbound::Solve(model);
  ASSERT_TRUE(result.ok()) << result.status();
  EXPECT_EQ(result->solution->cost.ToInteger(), 4);
}

}  // namespace
