#include "trailbound/solve.h"

#include <numeric>
#include <stdexcept>
#include <thread>

#include "tests/api/helpers.h"
#include "trailbound/engine.h"
#include "trailbound/testing.h"

namespace trailbound {
namespace {

// A Latin square whose cells have costs, and whose rows and columns may repeat a value.
Model SoftSquare(int n, uint64_t seed) {
  Model model;
  std::vector<Value> values(n);
  std::iota(values.begin(), values.end(), 1);
  const std::vector<Var> cells = AddVariables(model, n * n, values);
  for (const Var x : cells) {
    Table table = {{x}};
    while (table.costs.size() < n)
      table.costs.emplace_back((seed = seed * 48271 % 2147483647) % 10);
    EXPECT_TRUE(model.Add(table).ok());
  }
  for (int i = 0; i < 2 * n; ++i) {
    AllDifferent line = {.weight = 4};
    for (int j = 0; j < n; ++j) line.scope.push_back(cells[i < n ? i * n + j : j * n + i - n]);
    EXPECT_TRUE(model.Add(line).ok());
  }
  return model;
}

Cost Spread(std::span<const Value> values) {
  return std::ranges::max(values) - std::ranges::min(values);
}

// Ignores the spread, which a lower bound may.
Cost LeastPrices(std::span<const std::vector<PricedValue>> choices) {
  Cost total;
  for (const auto& listed : choices) {
    total = total + std::ranges::min(listed, std::ranges::less(), &PricedValue::price).price;
  }
  return total;
}

TEST(Solve, ReportsBetterSolutionsAndBounds) {
  std::vector<Cost> costs;
  std::vector<Cost> bounds;
  const Model model = SoftSquare(4, 1);
  Options options;
  options.on_solution = [&](const Solution& solution, const Progress&) {
    EXPECT_EQ(model.Evaluate(solution.values)->total, solution.cost);
    costs.push_back(solution.cost);
  };
  options.on_bound = [&](const Progress& now) { bounds.push_back(now.bound); };
  const Result result = *Solve(model, options);
  ASSERT_FALSE(costs.empty() || bounds.empty());
  EXPECT_EQ(costs.back(), result.solution->cost);
  EXPECT_TRUE(std::is_sorted(costs.rbegin(), costs.rend()));
  EXPECT_TRUE(std::is_sorted(bounds.begin(), bounds.end()));
  EXPECT_LE(bounds.back(), costs.back());
}

TEST(Solve, KeepsItsStartWhenStoppedAtOnce) {
  const Model model = SoftSquare(6, 1);
  const std::vector<Value> start(36, 1);
  const Result result = *Solve(model, {.start = start, .time_limit = 0});
  EXPECT_EQ(result.outcome, Outcome::kFeasible);
  EXPECT_LE(result.solution->cost, model.Evaluate(start)->total);
}

TEST(Solve, IsCancelledFromAnotherThread) {
  std::atomic<bool> cancel = false;
  Options options = {.consistency = Consistency::kNode,
                     .lp = LpMode::kOff,
                     .search = Search::kPlain,
                     .cancel = &cancel};
  options.on_solution = [&](auto&&...) { std::thread([&] { cancel = true; }).join(); };
  EXPECT_EQ(Solve(SoftSquare(8, 1), options)->outcome, Outcome::kFeasible);
}

TEST(Solve, NamesTheCauseOfMisuse) {
  const Model model = SoftSquare(2, 1);
  EXPECT_TRUE(FailsWith(Solve(model, {.threads = 0}).status(), "threads"));
  EXPECT_TRUE(FailsWith(Solve(model, {.time_limit = -1}).status(), "time limit"));
  EXPECT_TRUE(FailsWith(Solve(model, {.start = {{1, 1}}}).status(), "2 values for 4"));
  EXPECT_TRUE(FailsWith(Solve(model, {.dac_order = {Var(0)}}).status(), "DAC order"));
  EXPECT_TRUE(FailsWith(Solve(model, {.lp = LpMode{99}}).status(), "LP mode"));
  EXPECT_TRUE(FailsWith(Enumerate(model, {}).status(), "on_solution"));
  Options options;
  EXPECT_TRUE(FailsWith(SetOption(options, "lp", "yes"), "auto|off"));
  options.on_solution = [](auto&&...) { throw std::runtime_error("enough"); };
  EXPECT_TRUE(FailsWith(Solve(model, options).status(), "enough"));
}

TEST(Solve, EightThreadsGiveTheAnswersThatEachGivesAlone) {
  const Model shared = SoftSquare(4, 1);
  const auto solve = [&](int i) {
    const Options options = {.lp = i % 4 < 2 ? LpMode::kDual : LpMode::kOff, .seed = uint64_t(i)};
    const Result result = Solve(i % 2 == 0 ? shared : SoftSquare(4, i), options).value();
    return std::tuple(result.solution.value().values, result.bound, result.nodes);
  };
  std::vector<decltype(solve(0))> together(8);
  std::vector<std::thread> threads(8);
  for (int i = 0; i < 8; ++i) threads[i] = std::thread([&, i] { together[i] = solve(i); });
  for (std::thread& thread : threads) thread.join();
  for (int i = 0; i < 8; ++i) EXPECT_EQ(together[i], solve(i)) << i;
}

TEST(Branch, IsFollowed) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 3, {7, 8, 9});
  ASSERT_OK(model.Add(AllDifferent{x}));
  Options options = {.search = Search::kDepthFirst};
  options.branch = [&](const Node& node) -> std::optional<Literal> {
    for (const Var y : {x[1], x[2], x[0]}) {
      if (const auto left = *node.Domain(y); left.size() > 1) return Literal{y, left.back()};
    }
    return std::nullopt;
  };
  EXPECT_EQ(Solve(model, options)->solution->values, (std::vector<Value>{7, 9, 8}));

  options.branch = [&](const Node&) { return Literal{x[0], 7}; };
  EXPECT_TRUE(FailsWith(Solve(model, options).status(), "branching rule"));
}

TEST(FindConflict, GivesAMinimalSet) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 4, {1, 2, 3});
  ASSERT_OK(model.Add(Table{{x[3]}, {1, 2, 3}}));
  ASSERT_OK(model.Add(AllDifferent{{x[0], x[1], x[2]}}));
  ASSERT_OK(model.Add(Sum{.scope = {x[2], x[3]}, .low = 3}));
  EXPECT_TRUE(absl::IsFailedPrecondition(FindConflict(model).status()));
  EXPECT_EQ(*FindConflict(model, {.upper_bound = 1}), std::vector<int>{0});
  ASSERT_OK(model.Add(Among{.scope = {x[0], x[1]}, .values = {3}, .high = 0}));
  ASSERT_OK(model.Add(AllDifferent{x, 5}));
  ASSERT_OK(model.Add(Linear{.terms = {{x[2], 3}}, .high = 0}));
  EXPECT_EQ(*FindConflict(model), (std::vector<int>{1, 3, 5}));
  const std::atomic<bool> cancel = true;
  EXPECT_TRUE(absl::IsDeadlineExceeded(FindConflict(model, {.cancel = &cancel}).status()));
}

TEST(Custom, AgreesWithBruteForce) {
  ASSERT_OK(TestCostFunction(
      [](const auto& scope) {
        return Custom{scope, Spread};
      },
      {.count = NumSeeds(2), .arity = 4, .values = {4, -1, 2}}));
  // Too many tuples to go through at the root, so the minimum is used.
  ASSERT_OK(TestCostFunction(
      [](const auto& scope) {
        return Custom{scope, Spread, LeastPrices};
      },
      {.count = NumSeeds(1), .arity = 6}));
}

TEST(Custom, TheTestCatchesAMinimumThatIsTooHigh) {
  const auto too_high = [](auto choices) { return LeastPrices(choices) + 2; };
  const auto make = [&](const auto& scope) { return Custom{scope, Spread, too_high}; };
  EXPECT_TRUE(FailsWith(TestCostFunction(make, {.arity = 3}), "`minimum` gives"));
}

TEST(Custom, TheTestCatchesACostThatChanges) {
  int calls = 0;
  const auto make = [&](const auto& scope) {
    return Custom{scope, [&](auto) { return Cost(++calls % 7); }};
  };
  EXPECT_FALSE(TestCostFunction(make, {.arity = 3}).ok());
}

TEST(Custom, ABadCostIsAnError) {
  Model model;
  ASSERT_OK(model.Add(Custom{AddVariables(model, 3, {0, 1}), [](auto) { return -1; }}));
  EXPECT_TRUE(FailsWith(Solve(model).status(), "returned -1"));
}

TEST(Engine, PrunesByTheUpperBoundAndPopsAFailure) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 2, {10, 20});
  ASSERT_OK(model.Add(Table{{x[0]}, {1, 6}}));
  ASSERT_OK(model.Add(AllDifferent{x, 7}));
  Engine engine = *Engine::Create(model);
  EXPECT_EQ(*engine.Bound(), 1);
  ASSERT_OK(engine.Push());
  ASSERT_OK(engine.SetUpperBound(6));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Removed(), (std::vector<Literal>{{x[0], 20}, {x[1], 10}}));
  ASSERT_OK(engine.Assign(x[1], 10));
  EXPECT_FALSE(*engine.Propagate());
  ASSERT_OK(engine.Pop());
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_TRUE(*engine.SetDomains(std::vector<std::vector<Value>>{{20}, {20}}));
  EXPECT_EQ(*engine.Bound(), 13);
}

TEST(Engine, GivesTheCostOfAFullAssignmentWhenVariablesAreTwiceInAScope) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 2, {0, 1});
  ASSERT_OK(model.Add(AllDifferent{{x[0], x[1], x[0], x[1]}, 3}));
  Engine engine = *Engine::Create(model, {Consistency::kNode, LpMode::kRelaxed, Conjoin::kAll});
  EXPECT_TRUE(*engine.SetDomains(std::vector<std::vector<Value>>{{0}, {1}}));
  EXPECT_EQ(*engine.Bound(), 6);
}

TEST(Engine, RefusesCallsFromWithinItselfAndAfterAnException) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 20, {0, 1});
  Engine* self = nullptr;
  ASSERT_OK(model.Add(Custom{x, [&](auto) -> Cost {
                               if (self == nullptr) return 0;
                               throw std::runtime_error(std::string(self->Push().message()));
                             }}));
  Engine engine = *Engine::Create(model, {.lp = LpMode::kOff});
  self = &engine;
  for (const Var y : x) ASSERT_OK(engine.Assign(y, 1));
  EXPECT_TRUE(FailsWith(engine.Propagate().status(), "in the middle of another call"));
  EXPECT_TRUE(FailsWith(engine.Push(), "stopped by an error"));
}

}  // namespace
}  // namespace trailbound
