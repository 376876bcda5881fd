// What resolution alone cannot show in any reasonable work: counting, parity and symmetry.
#include <numeric>
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "search/catalogue.h"
#include "search/learning/learning_search.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

Problem ProblemOn(int count, ValueIndex size, Cost top = 1) {
  return {.variables = std::vector<Variable>(count, {size}), .top = top};
}

// The variables from `first` on count their weights where they take `value`.
Function WeightRow(VarId first, const std::vector<int64_t>& weights, ValueIndex value, int64_t low,
                   int64_t high, Cost cost = 1) {
  Row row = {.low = low, .high = high, .shortage = cost, .excess = cost};
  std::vector<VarId> scope;
  for (int i = 0; i < std::ssize(weights); ++i) {
    scope.push_back(first + i);
    row.terms.push_back({i, value, weights[i]});
  }
  return {.scope = std::move(scope), .form = LinearRows{{std::move(row)}}};
}

Function UnequalPair(VarId x, VarId y, int size, Cost cost) {
  std::vector<Cost> costs(static_cast<size_t>(size) * size);
  for (int a = 0; a < size; ++a) costs[a * size + a] = cost;
  return TableFunction({x, y}, Table::Dense({size, size}, std::move(costs)));
}

// Symmetry is off unless the setting turns it on.
bool IsSoonRefuted(const Problem& problem, const char* setting = nullptr) {
  Parameters parameters;
  EXPECT_TRUE(SetParameter(parameters, "learning.symmetry=0").ok());
  EXPECT_TRUE(setting == nullptr || SetParameter(parameters, setting).ok());
  Meter meter;
  meter.Configure(parameters);
  Incumbent incumbent(problem, kForbidden);
  MakeLearningSearch({problem, incumbent, meter})->Run(100'000'000);
  return incumbent.closed() && !incumbent.has_solution();
}

TEST(LearningCounts, PigeonsStatedAsClauses) {
  constexpr int kHoles = 16;
  Problem problem = ProblemOn((kHoles + 1) * kHoles, 2);
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    if (x % kHoles == 0) {
      problem.functions.push_back(WeightRow(x, std::vector<int64_t>(kHoles, 1), 1, 1, kHoles));
    }
    for (VarId y = x % kHoles; y < x; y += kHoles) {
      problem.functions.push_back(TableFunction({x, y}, Table::Dense({2, 2}, {0, 0, 0, 1})));
    }
  }
  EXPECT_TRUE(IsSoonRefuted(problem));
}

// Each clause is on copies of its own, so no clique shows until they are merged.
TEST(LearningCounts, PigeonsBehindCopies) {
  constexpr int kHoles = 14;
  constexpr int kCells = (kHoles + 1) * kHoles;
  Problem problem = ProblemOn(kCells, 2);
  const auto opposite_of = [&](VarId x) {
    problem.variables.push_back({2});
    problem.functions.push_back(UnequalPair(x, problem.num_variables() - 1, 2, 1));
    return problem.num_variables() - 1;
  };
  for (VarId x = 0; x < kCells; ++x) {
    if (x % kHoles == 0) {
      problem.functions.push_back(WeightRow(x, std::vector<int64_t>(kHoles, 1), 1, 1, kHoles));
    }
    for (VarId y = x % kHoles; y < x; y += kHoles) {
      problem.functions.push_back(
          TableFunction({opposite_of(x), opposite_of(y)}, Table::Dense({2, 2}, {1, 0, 0, 0})));
    }
  }
  EXPECT_TRUE(IsSoonRefuted(problem));
  EXPECT_FALSE(IsSoonRefuted(problem, "learning.equivalences=0"));
}

// Each pigeon has a start of its own on a wide range, so there is no Boolean for the LP to count.
TEST(LearningCounts, PigeonsThatAreAllAlike) {
  constexpr int kPigeons = 14;
  constexpr int64_t kGap = 1000;
  Problem problem = ProblemOn(kPigeons, (kPigeons - 1) * kGap);
  const Numbering numbers = {problem.variables[0].size};
  const Condition never = {Operand::Constant(1)};
  for (VarId x = 0; x < kPigeons; ++x) {
    for (VarId y = 0; y < x; ++y) {
      problem.functions.push_back({.scope = {x, y},
                                   .form = Linear::Rule({1, -1}, 1 - kGap, kGap - 1, never),
                                   .numbers = {numbers, numbers}});
    }
  }
  EXPECT_TRUE(IsSoonRefuted(problem, "learning.symmetry=1"));
  EXPECT_FALSE(IsSoonRefuted(problem));
}

TEST(LearningCounts, BinsThatHoldEnoughButForTheirGcd) {
  constexpr int kBins = 10;
  Problem problem = ProblemOn(3 * kBins, kBins);
  std::vector<int64_t> sizes(problem.variables.size());
  for (int i = 0; i < std::ssize(sizes); ++i) sizes[i] = 21 + 3 * (i * i % 10);
  const int64_t thirds = std::accumulate(sizes.begin(), sizes.end(), int64_t{0}) / 3;
  for (int bin = 0; bin < kBins; ++bin) {
    problem.functions.push_back(WeightRow(0, sizes, bin, 0, 3 * ((thirds - 1) / kBins) + 2));
  }
  EXPECT_TRUE(IsSoonRefuted(problem));
}

TEST(LearningCounts, AnOddSumOfEvenWeights) {
  Random random(1);
  Problem problem = ProblemOn(40, 2);
  std::vector<int64_t> weights(40);
  for (int64_t& weight : weights) weight = int64_t{2} * random.Between(100'000, 999'999);
  const int64_t total = std::accumulate(weights.begin(), weights.end(), int64_t{0});
  problem.functions = {WeightRow(0, weights, 1, 0, total / 2 | 1),
                       WeightRow(0, weights, 1, total / 2 | 1, total)};
  EXPECT_TRUE(IsSoonRefuted(problem));
}

}  // namespace
}  // namespace trailbound::internal
