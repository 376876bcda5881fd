// Wide functions, which keep their minimum incrementally between pooled moves.
#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "propagators/network/globals.h"
#include "search/catalogue.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/propagators/random_forms.h"

namespace trailbound::internal {
namespace {

// Every function is wide. With a share of 0 it always makes a pooled move, and with 8 hardly ever.
Parameters AllWide(double share, int few_nodes = 32) {
  Parameters parameters;
  EXPECT_TRUE(SetParameter(parameters, "engine.wide_arity", 2).ok());
  EXPECT_TRUE(SetParameter(parameters, "pooling.wide_share", share).ok());
  EXPECT_TRUE(SetParameter(parameters, "flow.few_nodes", few_nodes).ok());
  return parameters;
}

TEST(WideFunction, AgreesWithBruteForce) {
  constexpr Cost kUnits[] = {1, 1, 1, 1'000'000'000'000'003, 10'000'000'000'000'001};
  for (const FormKind kind : {FormKind::kCardinality, FormKind::kCardinalityVar, FormKind::kSame,
                              FormKind::kDistinctCount, FormKind::kAutomaton, FormKind::kExtremum,
                              FormKind::kCount, FormKind::kLargeRows}) {
    for (int seed = 0; seed < NumSeeds(kind == FormKind::kLargeRows ? 6 : 20); ++seed) {
      SCOPED_TRACE("kind " + std::to_string(static_cast<int>(kind)) + ", seed " +
                   std::to_string(seed));
      const Problem problem = RandomFormProblem(kind, seed, kUnits[seed % std::size(kUnits)]);
      const Options options = {.lp = LpMode::kOff,
                               .strategy = Strategy::kPlain,
                               .parameters = AllWide(seed % 3 == 0 ? 0.6 : 8, seed % 2 * 32)};
      ASSERT_EQ(CheckPropagation(problem, options, seed), "");
      ASSERT_EQ(CheckOptimum(problem, options), "");
    }
  }
}

enum class Shape { kCardinality, kCount, kAutomaton, kKnapsack };
constexpr Shape kShapes[] = {Shape::kCardinality, Shape::kCount, Shape::kAutomaton,
                             Shape::kKnapsack};
constexpr int kNumValues = 4;

Form FormOf(Shape shape, int arity, Cost weight) {
  Cardinality balance;
  Automaton no_repeat = {.substitution = weight, .insertion_or_deletion = kForbidden};
  for (int a = 0; a < kNumValues; ++a) {
    balance.ranges.push_back({a, arity / kNumValues, arity / kNumValues, weight, weight});
    no_repeat.start_costs.push_back(0);
    no_repeat.final_costs.push_back(0);
    for (int last = 0; last < kNumValues; ++last) {
      if (last != a) no_repeat.arcs.push_back({last, a, a, 0});
    }
  }
  if (shape == Shape::kCardinality) return balance;
  if (shape == Shape::kAutomaton) return no_repeat;
  const bool counts = shape == Shape::kCount;
  Row row = {.high = counts ? arity / 3 : 500 * arity, .excess = weight};
  for (int i = 0; i < arity; ++i) {
    for (int a = 0; a < kNumValues; ++a) {
      row.terms.push_back({i, a, counts ? a % 2 : a * (100 + i * 37 % 800)});
    }
  }
  return LinearRows{{row}};
}

// One function over variables with random unary costs.
struct Lone {
  Lone(Shape shape, int arity, Cost weight, const Parameters& parameters = {})
      : function{.scope = std::vector<VarId>(arity), .form = FormOf(shape, arity, weight)},
        network(std::vector<int>(arity, kNumValues), {.top = 10'000'000}, meter) {
    meter.Configure(parameters);
    std::iota(function.scope.begin(), function.scope.end(), 0);
    Random random(1);
    for (const VarId x : function.scope) {
      std::vector<Cost> costs(kNumValues);
      for (Cost& cost : costs) cost = random.Between(0, 19);
      network.AddUnary(x, costs);
    }
    AddGlobal(network, function, Consistency::kFullDirectional, /*auto_consistency=*/true);
    EXPECT_TRUE(network.Propagate());
  }

  // Returns the bound.
  Cost Assign(VarId x, ValueIndex a) {
    network.Push();
    return network.state().Assign(x, a) && network.Propagate() ? network.LowerBound() : kForbidden;
  }

  Function function;
  Meter meter;
  Network network;
};

TEST(WideFunction, HasTheBoundsAndRemovalsOfPooledMoves) {
  constexpr int kArity = 40;
  for (const Shape shape : kShapes) {
    for (const Cost weight : {Cost{7}, kForbidden}) {
      SCOPED_TRACE("shape " + std::to_string(static_cast<int>(shape)) + ", weight " +
                   std::to_string(weight));
      Lone wide(shape, kArity, weight, AllWide(8));
      Lone pooled(shape, kArity, weight, AllWide(0));
      Random random(2);
      for (int step = 0; step < 150; ++step) {
        const State& state = pooled.network.state();
        const VarId x = state.future()[random.Between(0, state.future().size() - 1)];
        const ValueIndex a = state.domain(x)[random.Between(0, state.domain(x).size() - 1)];
        const Cost bound = pooled.Assign(x, a);
        const Cost incremental = wide.Assign(x, a);
        // A knapsack's pooled moves also round, and look ahead with the LP.
        if (shape == Shape::kKnapsack && bound < kForbidden) {
          ASSERT_NEAR(incremental, bound, state.future().size() > kArity / 2 ? 1 : bound);
        } else {
          ASSERT_EQ(incremental, bound);
        }
        for (VarId y = 0; y < kArity && bound < kForbidden; ++y) {
          ASSERT_EQ(wide.network.state().domain(y).size(), state.domain(y).size());
        }
        const bool is_over = bound == kForbidden || state.future().size() == 0;
        if (!is_over && !random.OneIn(12)) continue;
        for (int pops = random.Between(1, pooled.network.level()); pops > 0; --pops) {
          pooled.network.Pop();
          wide.network.Pop();
        }
      }
    }
  }
}

TEST(WideFunction, KeepsTheWorkAndTheTrailOfADiveNearlyLinear) {
  const auto dive = [](Shape shape, int arity) {
    Lone lone(shape, arity, 7);
    const int64_t at_root = lone.meter.work();
    for (VarId x = 0; x < arity; ++x) {
      EXPECT_LT(lone.Assign(x, lone.network.BestValue(x)), kForbidden);
    }
    return std::pair(lone.meter.work() - at_root, lone.network.state().trail().bytes());
  };
  for (const Shape shape : kShapes) {
    const auto [work, bytes] = dive(shape, 400);
    const auto [more_work, more_bytes] = dive(shape, 4000);
    EXPECT_LT(more_work, 25 * work) << static_cast<int>(shape);
    EXPECT_LT(more_bytes, 25 * bytes) << static_cast<int>(shape);
  }
}

TEST(WideFunction, AddsUpTheGainsOfDisjointScopes) {
  constexpr int kArity = 4;
  Meter meter;
  meter.Configure(AllWide(8));
  Network network(std::vector<int>(2 * kArity, 2), {.top = 1000}, meter);
  const Cardinality two_ones = {{{1, 2, 2, 9, 9}}};
  const Function functions[] = {
      {{0, 1, 2, 3}, two_ones}, {{0, 2, 4, 6}, two_ones}, {{4, 5, 6, 7}, two_ones}};
  for (VarId x = 0; x < 2 * kArity; ++x) network.AddUnary(x, std::vector<Cost>{0, 5});
  for (const Function& function : functions)
    AddGlobal(network, function, Consistency::kFullDirectional, true);
  ASSERT_TRUE(network.Propagate());
  EXPECT_EQ(network.state().c0(), 0);
  EXPECT_EQ(network.LowerBound(), 20);
}

}  // namespace
}  // namespace trailbound::internal
