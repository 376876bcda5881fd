// What bounds alone would show only a step at a time, on wide domains and optional tasks.
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "model/builders.h"
#include "search/learning/learning_search.h"
#include "search/learning/projection.h"
#include "search/presolve/normalize.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/search/learning/audit.h"

namespace trailbound::internal {
namespace {

// Each variable's values are its indices.
struct Ranges {
  explicit Ranges(const std::vector<ValueIndex>& sizes) {
    for (const ValueIndex size : sizes) {
      scope.variables.push_back(problem.num_variables());
      scope.sizes.push_back(static_cast<int>(size));
      scope.numbers.push_back({size});
      problem.variables.push_back({size});
    }
  }
  void Add(build::Result function) { problem.functions.push_back(std::move(function).value()); }

  Problem problem;
  build::Scope scope;
};

// Its optimum, if the search proves that within a little work; or else -1.
Cost SoonProved(const Problem& problem) {
  Meter meter([](const Meter& own) { return own.work() > 50'000'000; });
  Incumbent incumbent(problem, kForbidden);
  MakeLearningSearch({problem, incumbent, meter})->Run(INT64_MAX);
  return incumbent.closed() ? incumbent.cost() : -1;
}

void AddEquations(Ranges& model, Random& random, int most_coefficient) {
  std::vector<int64_t> known;
  known.reserve(model.scope.sizes.size());
  for (const int size : model.scope.sizes) known.push_back(random.Between(0, size - 1));
  for (int equation = 0; equation < 2; ++equation) {
    std::vector<int64_t> row;
    int64_t total = 0;
    for (const int64_t value : known)
      total += value * row.emplace_back(random.Between(1, most_coefficient));
    model.Add(build::Sum(model.scope, row, {total, total}, {}));
  }
}

TEST(LearningOnWideDomains, CombinesEquations) {
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Ranges model(std::vector<ValueIndex>(8, 1'000'000));
    AddEquations(model, random, 30);
    EXPECT_EQ(SoonProved(model.problem), 0) << "seed " << seed;
  }
}

TEST(LearningOnWideDomains, CombinedEquationsLoseNoSolution) {
  for (int seed = 0; seed < NumSeeds(3); ++seed) {
    Random random(seed);
    Ranges model({256, 256, 2});
    AddEquations(model, random, 3);
    ASSERT_EQ(AuditLearning(model.problem, seed), "") << "seed " << seed;
  }
}

TEST(LearningOnWideDomains, TakesTheRootsOfSquares) {
  Ranges model({1'000'000, 1'000'000, 2'000'000'000, 2'000'000'000});
  for (const int i : {0, 1})
    model.Add(build::Rule(
        model.scope,
        IntegerOperation{{}, IntegerOperation::Operator::kProduct, {{i, 1}, {i, 1}}, {i + 2}}));
  model.Add(build::Sum(model.scope, {0, 0, 1, -13}, {1, 1}, {}));
  model.Add(build::Sum(model.scope, {1, 0, 0, 0}, {.high = 0}, {.weight = 1}));
  EXPECT_EQ(SoonProved(model.problem), 649 - 1);
}

// Task i starts at variable i, and is present if variable count + i is 1. Leaving it out costs 1.
Problem OptionalTasks(Random& random, int count, ValueIndex starts, int shortest, int longest) {
  std::vector<ValueIndex> sizes(count, starts);
  sizes.resize(2 * sizes.size(), 2);
  Ranges model(sizes);
  std::vector<Tasks::Task> tasks;
  for (int i = 0; i < count; ++i) {
    tasks.push_back({{i, random.Between(0, 1)},
                     Operand::Constant(random.Between(shortest, longest)),
                     Operand::Constant(random.Between(1, 2)),
                     {{count + i}, Condition::Relation::kEqual, 1}});
    model.Add(TableFunction({count + i}, Table::Dense({2}, {1, 0})));
  }
  model.Add(shortest == longest || random.OneIn(2)
                ? build::Rule(model.scope, Tasks{{}, Tasks::Limit::kNoOverlap, tasks})
                : build::Rule(model.scope,
                              Tasks{{}, Tasks::Limit::kCapacity, tasks, Operand::Constant(2)}));
  return model.problem;
}

TEST(LearningOnOptionalTasks, CountsHowManyFit) {
  Random random(1);
  EXPECT_EQ(SoonProved(OptionalTasks(random, 24, 1150, 100, 100)), 24 - 12);
}

TEST(LearningOnOptionalTasks, EnergyRowsLoseNoSolution) {
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    Random random(seed);
    ASSERT_EQ(AuditLearning(OptionalTasks(random, 4, 3, 0, 3), seed), "") << "seed " << seed;
  }
}

// Node i has the successor i and the time count + i, which rises along each arc but those into node
// 0. The latest time has a cost.
Problem TimedTour(Random& random, int count, ValueIndex times, int least_rise, int most_rise) {
  std::vector<ValueIndex> sizes(count, count);
  sizes.resize(2 * sizes.size() + 1, times);
  Ranges model(sizes);
  std::vector<Operand> successors;
  const auto add_rise = [&](int from, int to, int rise, Condition when) {
    std::vector<int64_t> row(sizes.size());
    row[count + from] = -1;
    row[count + to] = 1;
    model.Add(build::Compare(model.scope, row, {.low = rise}, {}, {kForbidden, when}));
  };
  for (int i = 0; i < count; ++i) {
    successors.push_back({i});
    add_rise(i, count, 0, {});
    for (int j = 1; j < count; ++j) {
      if (j != i)
        add_rise(i, j, random.Between(least_rise, most_rise),
                 {{i}, Condition::Relation::kEqual, j});
    }
  }
  model.Add(build::Rule(model.scope, Tour{{}, successors, /*optional_nodes=*/false}));
  std::vector<int64_t> latest(sizes.size());
  latest.back() = 1;
  model.Add(build::Sum(model.scope, latest, {.high = 0}, {.weight = 1}));
  return model.problem;
}

TEST(LearningOnTours, AddsUpTheRisesOfATime) {
  Random random(1);
  EXPECT_EQ(SoonProved(TimedTour(random, 11, 1000, 30, 30)), 10 * 30);
}

TEST(LearningOnTours, TheirLengthsLoseNoSolution) {
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    Random random(seed);
    ASSERT_EQ(AuditLearning(TimedTour(random, 3, 5, -1, 2), seed), "") << "seed " << seed;
  }
}

// Three slots, each of a period and a room. The costs on pairs of periods survive the projection.
TEST(ProjectedBound, IsTheOptimumWithoutTheFineVariables) {
  constexpr int kSlots = 3;
  int useful = 0;
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem coarse = Ranges({2, 2, 2}).problem;
    for (VarId x = 0; x < kSlots; ++x)
      coarse.functions.push_back(RandomTable(random, coarse, {x, (x + 1) % kSlots}));
    Problem whole = coarse;
    whole.variables.resize(2 * kSlots, {4});
    for (VarId x = 0; x < kSlots; ++x) {
      constexpr Cost kNo = kForbidden;
      whole.functions.push_back(
          TableFunction({kSlots + x, x}, Table::Dense({4, 2}, {0, kNo, 0, kNo, kNo, 0, kNo, 0})));
    }
    whole.functions.push_back(RandomTable(random, whole, {kSlots, kSlots + 1}));
    whole = Normalize(whole);
    Meter meter;
    Incumbent incumbent(whole, kForbidden);
    const auto method = MakeProjectedBound({whole, incumbent, meter}, Patterns(whole, meter));
    if (method == nullptr) continue;
    while (method->Run(1000)) continue;
    ASSERT_LE(incumbent.bound(), BruteForceOptimum(whole));
    useful += incumbent.bound() > 0 && incumbent.bound() == BruteForceOptimum(coarse) ? 1 : 0;
  }
  EXPECT_GT(useful, NumSeeds(20) / 3);
}

}  // namespace
}  // namespace trailbound::internal
