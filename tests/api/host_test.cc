// A host's own parts: propagators, offers, neighbourhoods and checks.
#include <algorithm>
#include <vector>

#include "tests/api/helpers.h"
#include "trailbound/engine.h"
#include "trailbound/solve.h"
#include "trailbound/testing.h"

namespace trailbound {
namespace {

// Each value after the first costs 3 if it is below the one before.
Cost Descents(std::span<const Value> values) {
  int cost = 0;
  for (size_t i = 1; i < values.size(); ++i) cost += values[i] < values[i - 1] ? 3 : 0;
  return cost;
}

// The descents that are certain are counted in cells. With no room for another, none may come.
Custom ByBounds(const std::vector<Var>& scope, Event event, bool has_true_reasons = true) {
  const int arity = static_cast<int>(scope.size());
  const auto run = [=](Propagation& now) {
    const auto low = [&](int i) { return now.choices(i).front().value; };
    const auto high = [&](int i) { return now.choices(i).back().value; };
    for (const int changed : now.changed()) {
      for (const int i : {changed, changed + 1}) {
        if (i == 0 || i == arity || now.Get(i) == 1 || high(i) >= low(i - 1)) continue;
        now.Set(i, 1);
        now.Set(0, now.Get(0) + 3);
      }
    }
    int64_t minimum = now.Get(0);
    std::vector<int> reason;
    for (int i = 0; i < arity; ++i) {
      minimum += std::ranges::min(now.choices(i), {}, &Propagation::Choice::price).price;
      if (i > 0 && now.Get(i) == 1)
        reason.insert(reason.end(), {i - 1, has_true_reasons ? i : i - 1});
    }
    now.SetMinimum(minimum, reason);
    for (int i = 1; i < arity && minimum + 3 >= now.limit(); ++i) {
      if (now.Get(i) == 0) now.SetBounds(i, low(i - 1), kNoHigh);
    }
  };
  return {.scope = scope, .cost = Descents, .propagator = {run, arity, event}};
}

// Ignores the descents, which a lower bound may.
std::vector<std::vector<Cost>> PriceMinima(std::span<const std::vector<PricedValue>> choices) {
  const auto cheapest = [](const auto& listed) {
    return std::ranges::min(listed, std::ranges::less(), &PricedValue::price).price;
  };
  std::vector<std::vector<Cost>> minima;
  for (const auto& own : choices) {
    Cost others;
    for (const auto& listed : choices) others = others + (&listed == &own ? 0 : cheapest(listed));
    minima.emplace_back();
    for (const PricedValue& choice : own) minima.back().push_back(others + choice.price);
  }
  return minima;
}

TEST(HostPropagator, AgreesWithBruteForceUnderEachEvent) {
  for (const Event event : {Event::kFixed, Event::kRemoval, Event::kPrice}) {
    ASSERT_OK(TestCostFunction([&](const auto& scope) { return ByBounds(scope, event); },
                               {.count = NumSeeds(1), .arity = 4}));
  }
  ASSERT_OK(TestCostFunction(
      [](const auto& scope) {
        return Custom{scope, Descents, nullptr, PriceMinima};
      },
      {.count = NumSeeds(1), .arity = 4}));
}

TEST(HostPropagator, TheTestCatchesAFalseReasonAndFalseMinima) {
  EXPECT_TRUE(FailsWith(
      TestCostFunction([](const auto& scope) { return ByBounds(scope, Event::kRemoval, false); },
                       {.arity = 4}),
      "refutes its minimum"));
  const auto too_high = [](auto choices) {
    std::vector<std::vector<Cost>> minima = PriceMinima(choices);
    for (Cost& minimum : minima[0]) minimum = minimum + 1;
    return minima;
  };
  EXPECT_TRUE(FailsWith(TestCostFunction(
                            [&](const auto& scope) {
                              return Custom{scope, Descents, nullptr, too_high};
                            },
                            {.arity = 4}),
                        "refutes"));
}

TEST(HostPropagator, RunsInTheEngineAndUnderLearning) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 30, {0, 1, 2});
  ASSERT_OK(model.Add(ByBounds(x, Event::kRemoval)));
  ASSERT_OK(model.Add(Table{{x[0]}, {9, 9, 0}}));
  ASSERT_OK(model.Add(Table{{x[29]}, {0, 9, 9}}));
  Engine engine = *Engine::Create(model, {.upper_bound = 3});
  EXPECT_TRUE(engine.Bound()->is_forbidden());

  const Result result = *Solve(model, {.search = Search::kLearning, .work_limit = 1'000'000'000});
  EXPECT_EQ(result.outcome, Outcome::kOptimal);
  EXPECT_EQ(result.bound, 3);
}

TEST(HostPropagator, MisuseIsAnError) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 12, {0, 1});
  EXPECT_TRUE(FailsWith(
      model.Add(Custom{.scope = x, .cost = Descents, .propagator = {.priority = 3}}), "priority"));
  ASSERT_OK(model.Add(Custom{
      .scope = x, .cost = Descents, .propagator = {[](Propagation& now) { now.Set(0, 1); }}}));
  EXPECT_TRUE(FailsWith(Engine::Create(model).status(), "has no cell 0"));
}

// Nothing guides a search to all ones, which alone cost nothing.
Model Needle(int size) {
  Model model;
  const std::vector<Var> x = AddVariables(model, size, {0, 1});
  const auto cost = [](std::span<const Value> values) {
    const auto ones = std::ranges::count(values, 1);
    return Cost(ones == std::ssize(values) ? 0 : 1 + ones);
  };
  EXPECT_TRUE(model.Add(Custom{x, cost}).ok());
  return model;
}

TEST(HostParts, AnOfferedSolutionCounts) {
  for (const int threads : {1, 2}) {
    Options options = {.threads = threads, .work_limit = 100'000'000};
    options.offer = [](const std::optional<Solution>& best) {
      return std::vector<Value>(40, best ? 1 : 0);
    };
    EXPECT_EQ(Solve(Needle(40), options)->solution.value().cost, 0);
  }
}

TEST(HostParts, ANeighbourhoodIsSolved) {
  Options options = {
      .search = Search::kPlain, .start = std::vector<Value>(40, 1), .work_limit = 30'000'000};
  for (const int i : {0, 1, 2}) (*options.start)[i] = 0;
  options.neighbourhood = [](const Solution&) { return std::vector{Var(0), Var(1), Var(2)}; };
  EXPECT_EQ(Solve(Needle(40), options)->solution.value().cost, 0);
  options.neighbourhood = nullptr;
  EXPECT_GT(Solve(Needle(40), options)->solution.value().cost, 0);
}

TEST(HostParts, ACheckRejectsSolutionsWithNewConstraints) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 4, {0, 1, 2, 3});
  for (const Var y : x) ASSERT_OK(model.Add(Table{{y}, {0, 1, 2, 3}}));
  Options options;
  options.check = [&](const Solution& found, Model& own) {
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < i; ++j) {
        if (found.values[i] == found.values[j])
          return own.Add(AllDifferent{{x[i], x[j]}}).IgnoreError();
      }
    }
  };
  options.on_solution = [](const Solution& found, const Progress&) { EXPECT_EQ(found.cost, 6); };
  const Result result = *Solve(model, options);
  EXPECT_EQ(result.outcome, Outcome::kOptimal);
  EXPECT_EQ(result.solution.value().cost, 6);
  EXPECT_EQ(model.num_functions(), 4);
  EXPECT_TRUE(FailsWith(RootBound(model, options).status(), "only a solve"));

  options.check = [&](const Solution&, Model& own) { own.Add(Table{{}, {0}}).IgnoreError(); };
  EXPECT_TRUE(FailsWith(Solve(model, options).status(), "as good as it was"));
}

TEST(Core, IsFoundOnlyWhenItIsRead) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 3, {0, 1});
  int calls = 0;
  ASSERT_OK(model.Add(Custom{{x[0], x[2]}, [&](std::span<const Value> pair) {
                               ++calls;
                               return pair[0] == pair[1] ? Cost::Forbidden() : Cost(0);
                             }}));
  const Result result = *Solve(model, {.assumptions = {{x[0]}, {x[1]}, {x[2]}}});
  const int during_solve = calls;
  EXPECT_EQ(result.core, (std::vector<int>{0, 2}));
  EXPECT_GT(calls, during_solve);
}

}  // namespace
}  // namespace trailbound
