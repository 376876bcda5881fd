// A user's test, whose own Abseil and GoogleTest read the statuses that trailbound returns.
#include "trailbound/solve.h"

#include "absl/status/status_matchers.h"
#include "gtest/gtest.h"

namespace {

using ::absl_testing::IsOk;
using ::absl_testing::StatusIs;

TEST(Trailbound, RefusesAShortTableAndSolvesAWholeOne) {
  trailbound::Model model;
  const trailbound::Var x = model.AddVariable("x", {1, 2}).value();
  EXPECT_THAT(model.Add(trailbound::Table{{x}, {7}}), StatusIs(absl::StatusCode::kInvalidArgument));
  ASSERT_THAT(model.Add(trailbound::Table{{x}, {7, 4}}), IsOk());
  const absl::StatusOr<trailbound::Result> result = trailbound::Solve(model);
  ASSERT_THAT(result, IsOk());
  EXPECT_EQ(result->solution->cost.ToInteger(), 4);
}

}  // namespace
