#include "propagators/network/globals.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "propagators/network/linear/row_graph.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/propagators/random_forms.h"

namespace trailbound::internal {
namespace {

// Costs of the second unit pass cap() only when they add up, and those of the third at once.
std::string FirstFault(FormKind kind, int usual_seeds = 20) {
  constexpr Cost kUnits[] = {1, 1, 1, 1'000'000'000'000'003, 10'000'000'000'000'001};
  for (int seed = 0; seed < NumSeeds(usual_seeds); ++seed) {
    const Problem problem = RandomFormProblem(kind, seed, kUnits[seed % std::size(kUnits)]);
    const std::string fault = CheckEveryConsistency(problem, seed);
    if (!fault.empty()) return "seed " + std::to_string(seed) + ", " + fault;
  }
  return "";
}

TEST(AgreesWithBruteForce, Cardinality) { EXPECT_EQ(FirstFault(FormKind::kCardinality), ""); }
TEST(AgreesWithBruteForce, CardinalityVar) { EXPECT_EQ(FirstFault(FormKind::kCardinalityVar), ""); }
TEST(AgreesWithBruteForce, Same) { EXPECT_EQ(FirstFault(FormKind::kSame), ""); }
TEST(AgreesWithBruteForce, DistinctCount) { EXPECT_EQ(FirstFault(FormKind::kDistinctCount), ""); }
TEST(AgreesWithBruteForce, Automaton) { EXPECT_EQ(FirstFault(FormKind::kAutomaton), ""); }
TEST(AgreesWithBruteForce, Grammar) { EXPECT_EQ(FirstFault(FormKind::kGrammar, 10), ""); }
TEST(AgreesWithBruteForce, Extremum) { EXPECT_EQ(FirstFault(FormKind::kExtremum), ""); }
TEST(AgreesWithBruteForce, Count) { EXPECT_EQ(FirstFault(FormKind::kCount), ""); }
TEST(AgreesWithBruteForce, SmallRows) { EXPECT_EQ(FirstFault(FormKind::kSmallRows), ""); }
TEST(AgreesWithBruteForce, LargeRows) { EXPECT_EQ(FirstFault(FormKind::kLargeRows, 5), ""); }
TEST(AgreesWithBruteForce, Opaque) { EXPECT_EQ(FirstFault(FormKind::kOpaque, 10), ""); }

std::vector<int> FirstIntegers(int count) {
  std::vector<int> integers(count);
  std::iota(integers.begin(), integers.end(), 0);
  return integers;
}

// The lower bound after propagating one function whose variables have these unary costs.
Cost TunedBound(Form form, const std::vector<std::vector<Cost>>& unary) {
  std::vector<int> sizes;
  sizes.reserve(unary.size());
  for (const std::vector<Cost>& costs : unary) sizes.push_back(static_cast<int>(costs.size()));
  const Function function = {.scope = FirstIntegers(sizes.size()), .form = std::move(form)};
  Meter meter;
  Network network(sizes, {.top = 1'000'000}, meter);
  for (const VarId x : function.scope) network.AddUnary(x, unary[x]);
  AddGlobal(network, function, Consistency::kFullDirectional, /*auto_consistency=*/true);
  return network.Propagate() ? network.LowerBound() : kForbidden;
}

TEST(PooledMove, SolvesAnAssignmentProblemAtTheRoot) {
  const Cardinality all_different = {.pair_cost = kForbidden};
  EXPECT_EQ(TunedBound(all_different, {{0, 4, 9}, {0, 6, 7}, {0, 5, 20}}), 11);
}

// With two values, each half's best way to take k ones is its k least differences.
TEST(PooledMove, SolvesAWideFlowWithManyTies) {
  constexpr int kHalf = 60;
  for (int seed = 0; seed < NumSeeds(10); ++seed) {
    Random random(seed);
    std::vector<std::vector<Cost>> unary;
    std::vector<Cost> differences[2];
    Cost total = 0;
    for (int x = 0; x < 2 * kHalf; ++x) {
      unary.push_back({random.Between(0, x < kHalf ? 6 : 1), random.Between(0, 3)});
      differences[x / kHalf].push_back(unary[x][1] - unary[x][0]);
      total += unary[x][0];
    }
    for (std::vector<Cost>& half : differences) std::ranges::sort(half);
    for (int k = 0; k < kHalf; ++k)
      total += std::min<Cost>(0, differences[0][k] + differences[1][k]);
    EXPECT_EQ(TunedBound(Same{kForbidden}, unary), total) << seed;
  }
}

TEST(PooledMove, AgreesWithBruteForceOnAFlowWithManySymbols) {
  for (int seed = 0; seed < NumSeeds(2); ++seed) {
    Random random(seed);
    Problem problem;
    for (VarId x = 0; x < 3; ++x) {
      const int size = x == 0 ? 36 : 4;
      std::vector<Cost> costs(size);
      for (ValueIndex a = 0; a < size; ++a) costs[a] = 3 * a + random.Between(0, 4);
      problem.variables.push_back({size});
      problem.functions.push_back(TableFunction({x}, Table::Dense({size}, std::move(costs))));
    }
    problem.functions.push_back({.scope = {0, 1, 2}, .form = Cardinality{.pair_cost = 5}});
    EXPECT_EQ(CheckEveryConsistency(problem, seed), "") << seed;
  }
}

TEST(PooledMove, ReachesTheLpBoundOfAKnapsackWithHugeWeights) {
  // Item i weighs a little over 2^40 and costs i + 1. The LP takes ten, and half of the eleventh.
  Row row = {.low = int64_t{21} << 39, .high = kMaxRowSum, .shortage = kForbidden};
  std::vector<std::vector<Cost>> unary;
  for (int i = 0; i < 24; ++i) {
    row.terms.push_back({i, 1, (int64_t{1} << 40) + (1 << i)});
    unary.push_back({0, i + 1});
  }
  EXPECT_EQ(TunedBound(LinearRows{{row}}, unary), 55 + 6);
}

TEST(RowGraph, NeedsStatesOnlyForOneWindowOfASequence) {
  constexpr int kLength = 200;
  constexpr int kWidth = 4;
  const std::vector<int> sizes(kLength, 5);
  std::vector<DenseRow> rows;
  for (int first = 0; first + kWidth <= kLength; ++first) {
    Row row = {.low = 1, .high = 2, .shortage = 3, .excess = 3};
    for (int i = first; i < first + kWidth; ++i) row.terms.push_back({i, 2, 1});
    rows.emplace_back(row, sizes);
  }
  const auto graph = RowGraph(rows, FirstIntegers(kLength), sizes, kMaxCost, 100'000);
  ASSERT_TRUE(graph.has_value());
  for (const LayeredGraph::Layer& layer : graph->layers) {
    EXPECT_LE(layer.num_targets, 1 << (kWidth - 1));
  }
}

TEST(Extremum, KeepsASoundBoundWithTooManyCostsForAnExactGraph) {
  Extremum form;
  for (int i = 0; i < 3; ++i) {
    std::vector<Cost>& costs = form.costs.emplace_back(500);
    std::iota(costs.begin(), costs.end(), 500 * i);
  }
  EXPECT_FALSE(ExtremumGraph(form).exact);
  const Cost bound = TunedBound(form, {3, std::vector<Cost>(500)});
  EXPECT_LE(bound, 1000);
  EXPECT_GE(bound, 997);
}

}  // namespace
}  // namespace trailbound::internal
