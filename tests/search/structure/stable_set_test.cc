#include "search/stable_set/stable_set.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "model/evaluate.h"
#include "search/presolve/normalize.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

// Value 0 is idle, and the others clash in pairs or in at-most-one rows.
Problem RandomPacking(Random& random) {
  constexpr int kCount = 7;
  Problem problem = RandomVariables(random, kCount, 3);
  for (VarId x = 0; x < kCount; ++x) {
    const int size = problem.variables[x].size;
    problem.functions.push_back(TableFunction({x}, Table::Sparse({size}, 0, {0}, {6})));
  }
  for (int i = 0; i < 20; ++i) {
    const std::vector<VarId> scope = random.Sample(kCount, random.OneIn(5) ? 3 : 2);
    const std::vector<int> sizes = problem.SizesOf(scope);
    if (std::count(sizes.begin(), sizes.end(), 1) > 0) continue;
    Assignment values;
    Row row = {.high = 1, .excess = kForbidden};
    for (const int size : sizes) {
      values.push_back(random.Between(1, size - 1));
      row.terms.push_back({static_cast<int>(row.terms.size()), values.back(), 1});
    }
    problem.functions.push_back(
        scope.size() == 2 ? TableFunction(scope, Table::Sparse(sizes, 0, values, {kForbidden}))
                          : Function{.scope = scope, .form = LinearRows{{row}}});
  }
  return Normalize(problem);
}

TEST(StableSet, MatchesBruteForceAndNeverOverstatesTheBound) {
  int recognised = 0;
  for (int seed = 0; seed < NumSeeds(60); ++seed) {
    Random random(seed);
    const Problem problem = RandomPacking(random);
    const Cost optimum = BruteForceOptimum(problem);
    const Cost upper_bound = seed % 3 == 0 ? optimum + seed % 2 : kForbidden;
    Incumbent incumbent(problem, upper_bound);
    Meter meter;
    const std::unique_ptr<Method> search = MakeStableSetSearch({problem, incumbent, meter});
    if (search == nullptr) continue;
    ++recognised;
    while (!incumbent.closed()) {
      search->Run(1);
      ASSERT_LE(incumbent.bound(), optimum) << "seed " << seed;
    }
    ASSERT_EQ(incumbent.cost(), optimum) << "seed " << seed;
  }
  EXPECT_GT(recognised, NumSeeds(30));
}

TEST(StableSet, LeavesSoftPairsAlone) {
  Random random(1);
  Problem problem = RandomPacking(random);
  problem.functions.push_back(
      TableFunction({0, 1}, Table::Sparse(problem.SizesOf({0, 1}), 0, {0, 0}, {1})));
  Incumbent incumbent(problem, kForbidden);
  Meter meter;
  EXPECT_EQ(MakeStableSetSearch({problem, incumbent, meter}), nullptr);
}

}  // namespace
}  // namespace trailbound::internal
