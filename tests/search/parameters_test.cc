#include <gtest/gtest.h>

#include "search/catalogue.h"
#include "search/parallel/solve.h"
#include "search/solve.h"
#include "tests/harness/random_parameters.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

TEST(Parameters, NoSettingChangesTheOptimum) {
  for (int seed = 0; seed < NumSeeds(30); ++seed) {
    const Problem problem = MiddlingProblem(seed);
    const Outcome outcome = Solve(problem, {.lp = seed % 3 == 0 ? LpMode::kDual : LpMode::kAuto,
                                            .parameters = RandomParameters(seed)});
    ASSERT_TRUE(outcome.proved) << "seed " << seed;
    ASSERT_EQ(outcome.cost, Solve(problem, {}).cost) << "seed " << seed;
  }
}

TEST(Statistics, AccountForEveryNodeAndOnlyForTheMethodsThatRan) {
  const Problem problem = MiddlingProblem(1);
  Options options = {.lp = LpMode::kOff};
  ASSERT_TRUE(SetParameter(options.parameters, "method.and_or=off").ok());
  for (options.threads = 1; options.threads <= 2; ++options.threads) {
    Outcome outcome = options.threads == 1 ? Solve(problem, options)
                                           : SolveShared(problem, options, {}, "").value();
    MethodCounts all;
    for (const auto& [name, counts] : outcome.statistics.methods) {
      all.nodes += counts.nodes;
      all.work += counts.work;
      all.solutions += counts.solutions;
    }
    EXPECT_EQ(all.nodes, outcome.nodes);
    EXPECT_LE(all.work, outcome.work);
    EXPECT_GT(all.work, outcome.work / 2);
    EXPECT_GT(all.solutions, 0);
    EXPECT_FALSE(outcome.statistics.methods.contains("and_or"));
    const PropagatorCounts& tables = outcome.statistics.propagators["binary_table"];
    EXPECT_GT(tables.removals, 0);
    EXPECT_GT(tables.failures, 0);
    EXPECT_GT(tables.calls, tables.failures);
  }
}

TEST(WorkLimit, HoldsOnEachThread) {
  Random random(1);
  const Problem problem = RandomTableProblem(random, 60, 8, 900, 2);
  const Options options = {.threads = 2, .work_limit = 300'000};
  const Outcome outcome = SolveShared(problem, options, {}, "").value();
  EXPECT_GE(outcome.work, 300'000);
  EXPECT_LT(outcome.work, 2'000'000);
}

}  // namespace
}  // namespace trailbound::internal
