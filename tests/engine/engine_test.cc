#include <gtest/gtest.h>

#include <memory>
#include <vector>

#include "engine/network/verifier.h"
#include "search/solve.h"
#include "search/tree/assemble.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

TEST(Engine, TablesOfAnyArityMatchBruteForce) {
  constexpr Cost kUnits[] = {1, 1, 10'000'000'000'000'000};
  for (int seed = 0; seed < NumSeeds(45); ++seed) {
    Random random(seed);
    const Problem problem = RandomTableProblem(random, 5, 4, 4, 5, kUnits[seed % 3]);
    ASSERT_EQ(CheckEveryConsistency(problem, seed), "") << "seed " << seed;
  }
}

// Two variables, each cheaper at 0, and a third that clashes with 0 in one or the other.
Problem ExistentialStar() {
  const auto unary = Table::Dense({2}, {0, 1});
  return {.variables = {{2}, {2}, {2}},
          .functions = {TableFunction({0}, unary), TableFunction({1}, unary),
                        TableFunction({0, 2}, Table::Dense({2, 2}, {1, 0, 0, 1})),
                        TableFunction({1, 2}, Table::Dense({2, 2}, {0, 1, 1, 0}))},
          .top = 100};
}

TEST(Engine, ExistentialConsistencyIsStrongerThanDirectional) {
  Options options = {.consistency = Consistency::kFullDirectional,
                     .lp = LpMode::kOff,
                     .strategy = Strategy::kPlain};
  EXPECT_EQ(BoundRoot(ExistentialStar(), options).bound, 0);
  options.consistency = Consistency::kExistential;
  EXPECT_EQ(BoundRoot(ExistentialStar(), options).bound, 1);
}

TEST(Verifier, SeesAMissingSupportAndALostCost) {
  const Problem problem = ExistentialStar();
  Meter meter;
  const std::unique_ptr<Network> network = Assemble(problem, {}, meter);
  EXPECT_NE(Verifier(*network).CheckConsistency(), "");
  ASSERT_TRUE(network->Propagate());
  EXPECT_EQ(Verifier(*network).CheckConsistency(), "");
  EXPECT_EQ(Verifier(*network).CheckEquivalence(problem), "");
  ASSERT_TRUE(network->state().RaiseC0(1));
  EXPECT_NE(Verifier(*network).CheckEquivalence(problem), "");
}

TEST(Engine, EliminationKeepsTheOptimumAndRebuildsItsValues) {
  int eliminated = 0;
  for (int seed = 0; seed < NumSeeds(60); ++seed) {
    Random random(seed);
    Problem problem = RandomTableProblem(random, 7, 3, 9, 2 + seed % 2, seed % 4 < 2 ? 1 : 1 << 30);
    Options options = {.lp = LpMode::kOff, .strategy = Strategy::kDepthFirst};
    options.dac_order = random.Sample(7, 7);  // Which also keeps preprocessing out.
    ASSERT_EQ(CheckOptimum(problem, options), "") << "seed " << seed;
    const int64_t nodes = Solve(problem, options).nodes;
    options.strategy = Strategy::kPlain;
    eliminated += nodes < Solve(problem, options).nodes ? 1 : 0;
  }
  EXPECT_GT(eliminated, 0);
}

}  // namespace
}  // namespace trailbound::internal
