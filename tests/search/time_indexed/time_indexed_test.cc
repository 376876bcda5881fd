#include "search/time_indexed/time_indexed.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "model/builders.h"
#include "search/presolve/normalize.h"
#include "search/solve.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/harness/workloads.h"

namespace trailbound::internal {
namespace {

// Starts in any order, with holes, on a clock that need not begin at 0 or tick by 1.
class RandomShop {
 public:
  RandomShop(Random& random, int count, Cost unit) : random_(random), tick_(random.Between(1, 3)) {
    const int origin = random.Between(-9, 9);
    for (VarId x = 0; x < count; ++x) {
      const int size = random.Between(2, 6);
      problem.variables.push_back({.size = size});
      starts_.emplace_back();
      for (const int t : random.Sample(9, size)) starts_[x].push_back(origin + tick_ * t);
      const build::Range due = {.high = origin + random.Between(0, 9)};
      problem.functions.push_back(random.OneIn(2)
                                      ? RandomTable(random, problem, {x}, unit)
                                      : *build::Sum(ScopeOf({x}), {1}, due, {.weight = unit}));
    }
  }

  // A plain one runs its tasks one at a time. Another may be soft, or have room for several.
  void AddResource(const std::vector<VarId>& scope, bool is_plain) {
    std::vector<build::Task> tasks;
    tasks.reserve(scope.size());
    for (size_t i = 0; i < scope.size(); ++i) {
      tasks.push_back({tick_ * random_.Between(is_plain ? 1 : 0, 2),
                       is_plain ? random_.Between(3, 4) : random_.Between(1, 4)});
    }
    const Cost weight = !is_plain && random_.OneIn(5) ? 1 : kForbidden;
    if (random_.OneIn(2))
      return problem.functions.push_back(*build::Cumulative(ScopeOf(scope), tasks, 4, weight));
    // The same as a rule, which may also shift a start, or waive a task.
    std::vector<Tasks::Task> shifted;
    shifted.reserve(std::ssize(tasks));
    for (int i = 0; i < std::ssize(tasks); ++i) {
      shifted.push_back({{i, random_.Between(-1, 1)},
                         Operand::Constant(tasks[i].duration),
                         Operand::Constant(tasks[i].demand)});
    }
    if (!is_plain && random_.OneIn(3)) shifted[0].present = {{1}, Condition::Relation::kAtLeast, 3};
    problem.functions.push_back(
        random_.OneIn(2)
            ? *build::Rule(ScopeOf(scope), Tasks{{}, Tasks::Limit::kNoOverlap, shifted}, {weight})
            : *build::Rule(ScopeOf(scope),
                           Tasks{{}, Tasks::Limit::kCapacity, shifted, Operand::Constant(4)},
                           {weight}));
  }

  Problem problem;

 private:
  build::Scope ScopeOf(const std::vector<VarId>& variables) const {
    build::Scope scope = build::ScopeOf(problem, variables);
    for (const VarId x : variables) scope.values.push_back(starts_[x]);
    return scope;
  }

  Random& random_;
  int tick_;
  std::vector<std::vector<int64_t>> starts_;
};

// Runs the method alone, in the shortest turns. Returns whether it took the problem.
bool BoundsFromBelow(const Problem& problem, Incumbent& incumbent, Cost optimum, Cost granularity) {
  Meter meter;
  const auto search = MakeTimeIndexedSearch({problem, incumbent, meter, granularity});
  if (search == nullptr) return false;
  while (!incumbent.closed() && search->Run(1)) EXPECT_LE(incumbent.bound(), optimum);
  EXPECT_LE(incumbent.bound(), optimum);
  return true;
}

TEST(TimeIndexed, ProvesAMachineThatIsTheWholeProblem) {
  int proved = 0;
  for (int seed = 0; seed < NumSeeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Cost unit = random.OneIn(2) ? 1 : 1'000'000'000'000'000;
    RandomShop shop(random, 5, unit);
    shop.AddResource(random.Sample(5, random.Between(2, 5)), true);
    const Problem problem = Normalize(shop.problem);
    const Cost optimum = std::min(BruteForceOptimum(problem), problem.top);
    Incumbent incumbent(problem, seed % 3 == 0 ? optimum + seed % 2 : kForbidden);
    if (!BoundsFromBelow(problem, incumbent, optimum, unit)) continue;
    ++proved;
    ASSERT_TRUE(incumbent.closed());
    ASSERT_EQ(incumbent.cost(), optimum);
  }
  EXPECT_GT(proved, NumSeeds(130));
}

TEST(TimeIndexed, BoundsProblemsThatHaveOtherFunctions) {
  int useful = 0;
  for (int seed = 0; seed < NumSeeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RandomShop shop(random, 5, 1);
    for (int i = random.Between(1, 3); i > 0; --i) {
      shop.AddResource(random.Sample(5, random.Between(2, 4)), random.OneIn(2));
    }
    if (random.OneIn(2)) {
      shop.problem.functions.push_back(RandomTable(random, shop.problem, random.Sample(5, 2)));
    }
    const Problem problem = Normalize(shop.problem);
    const Cost optimum = BruteForceOptimum(problem);
    Incumbent incumbent(problem, seed % 2 == 0 ? optimum + 1 : kForbidden);
    useful += BoundsFromBelow(problem, incumbent, optimum, 1) && incumbent.bound() > 0 ? 1 : 0;
    if (seed % 4 == 0) {
      ASSERT_EQ(CheckOptimum(shop.problem, {}), "");
    }
  }
  EXPECT_GT(useful, NumSeeds(100));
}

TEST(TimeIndexed, CostsTooLargeToAddUpStillGiveABound) {
  for (int seed = 0; seed < NumSeeds(30); ++seed) {
    Random random(seed);
    RandomShop shop(random, 4, 9'000'000'000'000'000);
    shop.problem.functions.push_back(RandomTable(random, shop.problem, {0}));
    shop.AddResource({0, 1, 2, 3}, true);
    const Problem problem = Normalize(shop.problem);
    Incumbent incumbent(problem, kForbidden);
    BoundsFromBelow(problem, incumbent, BruteForceOptimum(problem), 1);
  }
}

TEST(TimeIndexed, TheDefaultSearchProvesThirtyEarlyAndLateJobs) {
  const Outcome outcome = Solve(EarlyAndLateJobs(30, 15), {.work_limit = 500'000'000}, {});
  EXPECT_TRUE(outcome.proved);
}

}  // namespace
}  // namespace trailbound::internal
