#include <gtest/gtest.h>

#include <memory>
#include <vector>

#include "engine/network/costs/min_plus.h"
#include "search/solve.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

std::vector<InstructionSet> AvailableSets() {
  std::vector<InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(BestInstructionSet()); ++set) {
    sets.push_back(static_cast<InstructionSet>(set));
  }
  return sets;
}

template <typename Lane>
void CheckKernels(InstructionSet set, int width) {
  constexpr int kHeight = 7;
  constexpr int kPadding = MinPlus<Lane>::kMaxLanes;
  Random random(width);
  std::vector<Lane> table(kHeight * width + kPadding);
  for (Lane& entry : table) entry = random.Between(0, 999) * (Lane{1} << (4 * sizeof(Lane)));
  const std::vector<int32_t> rows = random.Sample(kHeight, random.Between(1, kHeight));
  const std::vector<Cost> costs = {5, 0, 70000, 3, 0, 9, 1};
  const std::vector<Lane> deltas = {-4, 8, 0, 90000, 2, -7, 1};
  const MinPlus<Lane> kernels = MinPlus<Lane>::For(set);

  std::vector<Lane> out(width + kPadding);
  kernels.column_minima(table.data(), width, rows, costs.data(), deltas.data(), out.data());
  for (int a = 0; a < width; ++a) {
    Cost least = INT64_MAX;
    for (const int b : rows) least = std::min(least, table[b * width + a] + costs[b] - deltas[b]);
    ASSERT_EQ(out[a], least) << "width " << width;
  }
  if (width < kPadding) return;
  const ValueIndex best = kernels.row_argmin(table.data(), &table[width], width);
  for (int b = 0; b < width; ++b) {
    ASSERT_LE(table[best] + table[width + best], table[b] + table[width + b]) << "width " << width;
  }
}

TEST(MinPlus, EveryInstructionSetAgreesWithPlainLoops) {
  for (const InstructionSet set : AvailableSets()) {
    for (int width = 1; width < 140; ++width) {
      CheckKernels<int32_t>(set, width);
      CheckKernels<int64_t>(set, width);
    }
  }
}

TEST(Engine, BinaryTablesMatchBruteForceInEveryLaneWidth) {
  constexpr Cost kUnits[] = {1, 1'000'000'007, 10'000'000'000'000'000};
  for (int seed = 0; seed < NumSeeds(45); ++seed) {
    Random random(seed);
    const Problem problem = RandomTableProblem(random, 5, 4, 8, 2, kUnits[seed % 3]);
    ASSERT_EQ(CheckEveryConsistency(problem, seed), "") << "seed " << seed;
  }
}

TEST(Engine, LargeDomainsMatchBruteForceOnEveryInstructionSet) {
  for (int seed = 0; seed < NumSeeds(4); ++seed) {
    Random random(seed);
    Problem problem = {.variables = {{150}, {2}, {40}}};
    const Cost unit = seed % 2 == 0 ? 1 : 1'000'000'007;
    for (const std::vector<VarId>& scope : {std::vector{0, 2}, {1, 0}, {2, 1}, {0}, {2}}) {
      std::vector<Cost> costs(NumTuples(problem.SizesOf(scope)));
      for (Cost& cost : costs) cost = unit * random.Between(0, 99);
      problem.functions.push_back(
          TableFunction(scope, Table::Dense(problem.SizesOf(scope), costs)));
    }
    const Cost optimum = BruteForceOptimum(problem);
    for (const InstructionSet set : AvailableSets()) {
      const Options options = {.strategy = Strategy::kPlain, .instruction_set = set};
      ASSERT_EQ(Solve(problem, options).cost, optimum) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace trailbound::internal
