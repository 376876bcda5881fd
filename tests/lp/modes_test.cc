#include <gtest/gtest.h>

#include <utility>

#include "model/builders.h"
#include "search/branch_and_cut/lp_role.h"
#include "search/solve.h"
#include "search/tree/assemble.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/lp/cases.h"

namespace trailbound::internal {
namespace {

TEST(LpModes, AgreeWithBruteForce) {
  int turn = 0;
  for (const LpMode lp : {LpMode::kDual, LpMode::kRelaxed, LpMode::kExact}) {
    for (const Conjoin conjoin : {Conjoin::kNone, Conjoin::kGlobals, Conjoin::kAll}) {
      SCOPED_TRACE(testing::Message() << "mode " << int(lp) << ", scope " << int(conjoin));
      ++turn;
      ForEachSmallProblem(3, [&](const Problem& problem, int seed) {
        // Each pair of flags takes a different third of the problems.
        if (++turn % 3 != 0) return;
        Options options = {.lp = lp, .conjoin = conjoin, .strategy = Strategy::kPlainDom};
        if (const int level = turn % 7; level < 6) options.consistency = kAllConsistencies[level];
        EXPECT_EQ(CheckPropagation(problem, options, seed), "");
        EXPECT_EQ(CheckOptimum(problem, options), "");
      });
    }
  }
}

TEST(LpModes, ExactFindsTheOptimumAtTheRootWhereRelaxedFallsShort) {
  int short_of_it = 0;
  for (int seed = 0; seed < std::max(5, NumSeeds(5)); ++seed) {
    const Problem problem = SequencingProblem(seed, 6, 3);
    const Cost optimum = BruteForceOptimum(problem);
    Options options = {.consistency = Consistency::kFullDirectional, .lp = LpMode::kExact};
    EXPECT_EQ(BoundRoot(problem, options).bound, optimum);
    options.lp = LpMode::kRelaxed;
    short_of_it += BoundRoot(problem, options).bound < optimum ? 1 : 0;
  }
  EXPECT_GT(short_of_it, 0);
}

TEST(LpSearch, LeadsOnSoftGlobalsAndTrailsOnTables) {
  Random random(1);
  EXPECT_EQ(ChooseLpRole(SequencingProblem(1, 10, 4), {}), LpRole::kLeading);
  EXPECT_EQ(ChooseLpRole(RandomTableProblem(random, 9, 4, 9, 2), {}), LpRole::kTrailing);
  EXPECT_EQ(ChooseLpRole(KnapsackProblem(1, 30, 2), {}), LpRole::kDominant);
  EXPECT_EQ(ChooseLpRole(SpinGlassProblem(1, 10), {}), LpRole::kEqual);
  EXPECT_EQ(ChooseLpRole(SequencingProblem(1, 10, 4), {.lp = LpMode::kOff}), LpRole::kNone);
}

TEST(LpSearch, AgreesWithBruteForce) {
  ForEachSmallProblem(6, [](const Problem& problem, int seed) {
    EXPECT_EQ(CheckOptimum(problem, {.lp = LpMode::kDual, .osac = seed % 2 == 1}), "");
  });
}

TEST(LpSearch, AgreesWithSearchWithoutLpWhereItMustCutAndBranch) {
  int64_t nodes = 0;
  for (int seed = 0; seed < std::max(6, NumSeeds(6)); ++seed) {
    const Problem problem = SequencingProblem(seed, 11, 4);
    const Outcome expected = Solve(problem, {.lp = LpMode::kOff});
    for (const Strategy strategy : {Strategy::kBestFirst, Strategy::kDepthFirst}) {
      const Outcome outcome = Solve(problem, {.lp = LpMode::kDual, .strategy = strategy});
      EXPECT_TRUE(outcome.proved);
      EXPECT_EQ(outcome.cost, expected.cost) << "seed " << seed;
      nodes += outcome.nodes;
    }
  }
  EXPECT_GT(nodes, 0);
}

}  // namespace
}  // namespace trailbound::internal
