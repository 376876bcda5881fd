#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "model/builders.h"
#include "model/evaluate.h"
#include "search/catalogue.h"
#include "search/columns/lagrangian.h"
#include "search/presolve/normalize.h"
#include "search/solve.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_parameters.h"
#include "tests/harness/random_problem.h"
#include "tests/harness/random_roster.h"
#include "tests/harness/workloads.h"
#include "tests/propagators/random_forms.h"

namespace trailbound::internal {
namespace {

TEST(LagrangianTest, GarbageMultipliersLoseNoSolution) {
  int removals = 0;
  for (int seed = 0; seed < NumSeeds(18); ++seed) {
    SCOPED_TRACE(seed);
    Meter meter;
    Random random(seed);
    const Problem problem = Normalize(RandomRoster(seed, 2, 4, 2), meter);
    const Patterns patterns(problem, meter);
    const BlockSplit split = SplitIntoBlocks(patterns, /*is_choosy=*/false, meter).value();
    std::vector<Cost> through(split.num_cells(), kForbidden);
    std::vector<VarId> all(problem.variables.size());
    for (VarId x = 0; x < all.size(); ++x) all[x] = x;
    Assignment values(all.size());
    do {
      const Cost cost = TotalCost(problem, values);
      for (const VarId x : all) Lower(through[split.Cell(x, values[x])], cost);
    } while (NextTuple(problem.SizesOf(all), values));
    const Cost optimum = std::ranges::min(through);

    Lagrangian lagrangian(split, meter);
    for (int trial = 0; trial < 20; ++trial) {
      std::vector<double> duals(split.links.size());
      for (double& dual : duals) {
        dual = random.OneIn(30)
                   ? NAN
                   : random.Between(-100, 100) * (random.OneIn(30) ? 1e200 : 0.003 * trial);
      }
      Cells allowed(split.num_cells(), true);
      lagrangian.SetPrices(duals, allowed);
      for (int block = 0; block < split.num_blocks(); ++block)
        lagrangian.Minimize(block, Pricer::kNever, {2, trial + 1});
      EXPECT_LE(lagrangian.Bound(), optimum);
      const Cost cutoff = std::min<Cost>(optimum, 1000) + random.Between(0, 2);
      lagrangian.RemoveCostly(cutoff, allowed);
      for (int cell = 0; cell < allowed.size(); ++cell) {
        EXPECT_TRUE(allowed[cell] || through[cell] >= cutoff);
        removals += allowed[cell] ? 0 : 1;
      }
    }
  }
  EXPECT_GT(removals, 0);
}

Options ByBlocks(int seed) {
  Options options = {.conjoin = Conjoin::kBlocks};
  if (seed % 2 == 1) options.parameters = RandomParameters(seed);
  // Presolve would leave nothing of so small a problem.
  for (const char* setting : {"presolve.elimination=0", "method.local=0"})
    EXPECT_TRUE(SetParameter(options.parameters, setting).ok());
  return options;
}

TEST(BranchAndPriceTest, ProvesWhatBruteForceFinds) {
  for (int seed = 0; seed < NumSeeds(24); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? RandomRoster(seed, 2, 3, 3) : RandomRoster(seed, 2, 5, 2);
    EXPECT_EQ(CheckOptimum(problem, ByBlocks(seed)), "") << seed;
  }
}

TEST(BranchAndPriceTest, TheRootOfOneBlockIsItsOptimum) {
  for (int seed = 0; seed < NumSeeds(9); ++seed) {
    const Problem problem = RandomRoster(seed, 1, 6, 3);
    const Cost optimum = BruteForceOptimum(problem);
    if (optimum == kForbidden) continue;
    EXPECT_EQ(BoundRoot(problem, {.conjoin = Conjoin::kBlocks}, {}).bound, optimum) << seed;
  }
}

TEST(BranchAndPriceTest, ABlockKeepsItsComparisonsAndSmallRules) {
  for (int seed = 0; seed < NumSeeds(9); ++seed) {
    Problem problem = RandomRoster(seed, 1, 6, 3);
    problem.functions.push_back(
        *build::Compare(build::ScopeOf(problem, {0, 2, 5}), {1, -1, 1}, {.high = 1}));
    problem.functions.push_back(
        *build::Rule(build::ScopeOf(problem, {1, 2, 4}),
                     IntegerOperation{{}, IntegerOperation::Operator::kMaximum, {{0}, {1}}, {2}}));
    const Cost optimum = BruteForceOptimum(problem);
    if (optimum == kForbidden) continue;
    EXPECT_EQ(BoundRoot(problem, {.conjoin = Conjoin::kBlocks}, {}).bound, optimum) << seed;
  }
}

// Each bin has a Boolean for each item. Each that is 0 costs 10, and no item is in two bins.
Problem Knapsacks(const std::vector<int64_t>& sizes, const std::vector<int64_t>& capacities) {
  const int items = static_cast<int>(sizes.size());
  const int bins = static_cast<int>(capacities.size());
  Problem problem;
  problem.variables.assign(sizes.size() * bins, {.size = 2});
  const auto line = [&](int first, int step, int count) {
    std::vector<VarId> scope(count);
    for (int i = 0; i < count; ++i) scope[i] = first + i * step;
    return build::ScopeOf(problem, scope);
  };
  for (int bin = 0; bin < bins; ++bin) {
    problem.functions.push_back(*build::Sum(line(bin * items, 1, items), sizes,
                                            {.high = capacities[bin]}, {.weight = kForbidden}));
  }
  for (int item = 0; item < items; ++item) {
    const std::vector<int64_t> ones(bins, 1);
    const build::Scope copies = line(item, items, bins);
    problem.functions.push_back(*build::Sum(copies, ones, {.high = 1}, {.weight = kForbidden}));
  }
  for (VarId x = 0; x < problem.num_variables(); ++x)
    problem.functions.push_back(TableFunction({x}, Table::Dense({2}, {10, 0})));
  return problem;
}

TEST(BranchAndPriceTest, AKnapsackIsABlock) {
  // The items fit by their total size, but no two share a bin.
  EXPECT_EQ(BoundRoot(Knapsacks({6, 7, 6, 7}, {11, 10, 11}), {.conjoin = Conjoin::kBlocks}).bound,
            90);
  for (int seed = 0; seed < NumSeeds(6); ++seed) {
    Random random(seed);
    std::vector<int64_t> sizes(4);
    for (int64_t& size : sizes) size = random.Between(2, 8);
    EXPECT_EQ(CheckOptimum(Knapsacks(sizes, {8, 8, random.Between(7, 8)}), ByBlocks(seed)), "")
        << seed;
  }
}

TEST(LagrangianTest, CopiesOfABlockArePricedOnceWhileTheirPricesAgree) {
  Meter meter;
  const Problem problem = Normalize(Knapsacks({6, 3, 5, 4}, {10, 12, 10, 10}), meter);
  const Patterns patterns(problem, meter);
  const BlockSplit split = SplitIntoBlocks(patterns, /*is_choosy=*/false, meter).value();
  Lagrangian lagrangian(split, meter);
  Cells allowed(split.num_cells(), true);
  allowed[split.Cell(12, 1)] = false;
  lagrangian.SetPrices(std::vector<double>(split.links.size(), -1), allowed);
  std::vector<int> originals(4);
  for (int block = 0; block < 4; ++block) originals[block] = lagrangian.original(block);
  EXPECT_EQ(originals, (std::vector{0, 1, 0, 3}));
}

TEST(BranchAndPriceTest, ALongRootPausesForADive) {
  const auto first_solution_at = [](const char* hasty_after) {
    Options options = {.conjoin = Conjoin::kBlocks, .work_limit = 30'000'000};
    for (const char* setting : {"blocks.sweeps=100", "blocks.damping=0.01", "blocks.stiffness=0.04",
                                "method.local=0", hasty_after})
      EXPECT_TRUE(SetParameter(options.parameters, setting).ok());
    int64_t work = INT64_MAX;
    Solve(Shifts(0), options, {.on_solution = [&](const Assignment&, const Progress& now) {
            work = std::min(work, now.work);
          }});
    return work;
  };
  EXPECT_LT(first_solution_at("blocks.hasty_after=0"),
            first_solution_at("blocks.hasty_after=1000000000"));
}

TEST(BranchAndPriceTest, IsExactWhateverItMustLeaveOut) {
  for (int seed = 0; seed < NumSeeds(33); ++seed) {
    const Cost unit = seed % 5 == 0 ? 1'000'000'000'000 : 1;
    EXPECT_EQ(CheckOptimum(RandomFormProblem(static_cast<FormKind>(seed % 11), seed, unit),
                           ByBlocks(seed)),
              "")
        << seed;
  }
}

TEST(BranchAndPriceTest, AgreesWithTheOtherMethodsOnShuffledRosters) {
  for (int seed = 0; seed < NumSeeds(6); ++seed) {
    const Problem problem = RandomRoster(seed, 3, 6, 3);
    const Outcome own = Solve(Shuffled(problem, seed), ByBlocks(0), {});
    Options others;
    ASSERT_TRUE(SetParameter(others.parameters, "method.blocks=0").ok());
    EXPECT_TRUE(own.proved);
    EXPECT_EQ(own.bound, Solve(problem, others, {}).bound) << seed;
  }
}

}  // namespace
}  // namespace trailbound::internal
