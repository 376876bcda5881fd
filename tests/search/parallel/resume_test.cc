// Runs that each get a part of a proof's work must add up to it, whichever method proves.
#include <gtest/gtest.h>

#include <cstdio>
#include <string>
#include <vector>

#include "search/catalogue.h"
#include "search/solve.h"
#include "tests/harness/random_problem.h"
#include "tests/harness/random_roster.h"
#include "tests/harness/workloads.h"
#include "tests/search/parallel/fixtures.h"

namespace trailbound::internal {
namespace {

Options With(Options options, const std::vector<const char*>& settings) {
  for (const char* setting : settings) EXPECT_TRUE(SetParameter(options.parameters, setting).ok());
  return options;
}

// Gives each run a part of the work of an unbroken one. They take the options in turn.
void ExpectProofInParts(const Problem& problem, const std::vector<Options>& options,
                        const std::string& method) {
  constexpr int kParts = 4;
  constexpr int kMostRuns = 4 * kParts;
  const std::string path = testing::TempDir() + "parts.checkpoint";
  std::remove(path.c_str());
  Options unbroken = options[0];
  unbroken.work_limit = 1'000'000'000;
  const SharedOutcome whole = SolveShared(problem, unbroken, {}, path).value();
  ASSERT_TRUE(whole.proved);
  ASSERT_GT(2 * whole.statistics.methods.at(method).work, whole.work);
  std::remove(path.c_str());
  int runs = 0;
  Outcome last;
  for (; !last.proved && runs < kMostRuns; ++runs) {
    Options limited = options[runs % options.size()];
    limited.work_limit = whole.work / kParts;
    limited.seed = runs;
    last = SolveShared(problem, limited, Watchdog(whole.cost), path, nullptr, true).value();
  }
  EXPECT_TRUE(last.proved) << "in runs of " << whole.work / kParts;
  EXPECT_EQ(last.cost, whole.cost);
  EXPECT_GT(runs, 1);
}

// More pigeons than holes. Each may stay out, at a cost.
Problem Pigeons(int holes, int pigeons) {
  Problem problem;
  problem.variables.assign(static_cast<size_t>(holes) * pigeons, {.size = 2});
  const auto clash = Table::Dense({2, 2}, {0, 0, 0, kForbidden});
  for (int p = 0; p < pigeons; ++p) {
    std::vector<VarId> own;
    for (int h = 0; h < holes; ++h) {
      own.push_back(p * holes + h);
      for (int q = 0; q < p; ++q)
        problem.functions.push_back(TableFunction({q * holes + h, own.back()}, clash));
    }
    problem.functions.push_back(
        TableFunction(own, Table::Sparse(std::vector<int>(holes, 2), 0,
                                         std::vector<ValueIndex>(holes, 0), {1 + p % 2})));
  }
  return problem;
}

Options ByLearning() {
  return With({.strategy = Strategy::kLearning}, {"learning.lp=0", "learning.network=0"});
}

TEST(AStoppedProof, GoesOnUnderClauseLearning) {
  ExpectProofInParts(Pigeons(6, 9), {ByLearning()}, "learning");
  for (int seed = 0; seed < NumSeeds(1); ++seed) {
    SCOPED_TRACE(seed);
    Options on_two = ByLearning();
    on_two.threads = 2;
    ExpectProofInParts(DenseParts(seed, 9), {ByLearning(), on_two}, "learning");
  }
}

TEST(AStoppedProof, GoesOnInTheTurnBeforePresolve) {
  ExpectProofInParts(Pigeons(6, 9), {With({}, {"learning.lp=0"})}, "learning");
}

TEST(AStoppedProof, PassesOverClausesOfAnotherEncoding) {
  const std::string path = testing::TempDir() + "other.checkpoint";
  for (int seed = 0; seed < NumSeeds(3); ++seed) {
    std::remove(path.c_str());
    const Problem problem = RandomRoster(seed, 3, 5, 3);
    const Cost optimum = Solve(problem, {}).cost;
    Options first = With(ByLearning(), {"learning.max_tabulated=0", "learning.equivalences=0"});
    first.node_limit = 60;
    ASSERT_TRUE(SolveShared(problem, first, Watchdog(optimum), path).ok());
    EXPECT_EQ(SolveShared(problem, ByLearning(), Watchdog(optimum), path)->cost, optimum);
  }
}

TEST(AStoppedProof, GoesOnUnderBranchAndPrice) {
  // Duals that move so slowly make the root far longer than what each run repeats.
  const Options slow = With({.conjoin = Conjoin::kBlocks},
                            {"blocks.sweeps=100", "blocks.damping=0.01", "blocks.stiffness=0.04"});
  Options on_two = slow;
  on_two.threads = 2;
  for (int seed = 0; seed < NumSeeds(1); ++seed)
    ExpectProofInParts(Shifts(seed), {slow, on_two}, "blocks");
}

TEST(AStoppedProof, GoesOnAlongThePathsThroughTime) {
  const Options alone = With({}, {"method.graph=0", "method.relaxations=0", "method.learning=0",
                                  "method.lp=0", "method.tree=0", "method.local=0",
                                  "method.neighbourhoods=0", "time_indexed.first_descent=100000"});
  ExpectProofInParts(EarlyAndLateJobs(60, 30), {alone}, "time_indexed");
}

TEST(BranchAndPrice, SharesItsRootAndItsTree) {
  int64_t nodes = 0;
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = RandomRoster(seed, 3, 6, 3);
    const Cost optimum = Solve(problem, With({}, {"method.blocks=0"})).cost;
    // So few rounds leave the root weak, and the tree large.
    const Options options = With({.conjoin = Conjoin::kBlocks, .threads = 1 + seed % 3},
                                 {"blocks.root_rounds=3", "blocks.dive_part=0.1"});
    const auto outcome =
        options.threads == 1
            ? SolveWithClients(problem, options, {{&problem, options}}, Watchdog(optimum))
            : SolveShared(problem, options, Watchdog(optimum), "", nullptr, /*repeatable=*/true);
    EXPECT_TRUE(outcome->proved);
    EXPECT_EQ(outcome->cost, optimum);
    nodes += outcome->nodes;
  }
  EXPECT_GT(nodes, NumSeeds(12));
}

}  // namespace
}  // namespace trailbound::internal
