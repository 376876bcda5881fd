#include "trailbound/engine.h"

#include <atomic>
#include <stdexcept>

#include "tests/api/helpers.h"

namespace trailbound {
namespace {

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

TEST(Engine, NamesOnlyTheDecisionsThatAFlowsBoundRestsOn) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 6, {1, 2, 3, 4, 5, 6});
  ASSERT_OK(model.Add(AllDifferent{x, 7}));
  Engine engine = *Engine::Create(model);
  ASSERT_OK(engine.Remove(x[5], 6));
  for (const int i : {0, 1}) ASSERT_OK(engine.SetBounds(x[i], kNoLow, 2));
  ASSERT_OK(engine.Push());
  ASSERT_OK(engine.Assign(x[2], 1));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Bound(), 7);
  std::vector<Condition> reason = {
      {x[0], Relation::kAtMost, 2}, {x[1], Relation::kAtMost, 2}, {x[2], Relation::kEqual, 1}};
  EXPECT_EQ(*engine.ExplainBound(), reason);
  ASSERT_OK(engine.SetUpperBound(7));
  EXPECT_FALSE(*engine.Propagate());
  EXPECT_EQ(*engine.ExplainFailure(), reason);
  ASSERT_OK(engine.Pop());
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Bounds(x[3]), (Interval{3, 6}));
  reason.pop_back();
  EXPECT_EQ(*engine.Explain({x[3], Relation::kAtLeast, 3}), reason);
  EXPECT_TRUE(FailsWith(engine.Explain({x[3], Relation::kAtLeast, 4}).status(), "does not hold"));
}

TEST(Engine, GivesUnaryCostsAndPropagatesRulesInOneModel) {
  Model model;
  const Var shift = *model.AddVariable("", {0, 1, 2});
  const Var start = *model.AddRangeVariable("", 0, 1'000'000'000);
  ASSERT_OK(model.Add(Table{{shift}, {0, 4, 9}}));
  ASSERT_OK(model.Add(Clause{{{shift, Relation::kNotEqual, 0}, {start, Relation::kAtLeast, 500}}}));
  ASSERT_OK(model.Add(Clause{{{shift, Relation::kNotEqual, 1}, {start, Relation::kAtMost, 20}}}));
  Engine engine = *Engine::Create(model);
  EXPECT_EQ(*engine.UnaryCost(shift, 2), 9);
  ASSERT_OK(engine.SetBounds(start, 3, 499));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Removed(), (std::vector<Literal>{{shift, 0}}));
  EXPECT_EQ(*engine.Bound(), 4);
  EXPECT_EQ(*engine.UnaryCost(shift, 2), 5);
  EXPECT_EQ(*engine.Support(shift), 1);
  EXPECT_EQ(*engine.Explain({shift, Relation::kNotEqual, 0}),
            (std::vector<Condition>{{start, Relation::kAtMost, 499}}));
  ASSERT_OK(engine.SetUpperBound(9));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Bounds(start), (Interval{3, 20}));
}

TEST(Engine, NamesNoDecisionThatCameAfterTheFact) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 3, {0, 1, 2});
  for (const int i : {0, 1}) ASSERT_OK(model.Add(AllDifferent{{x[i], x[2]}}));
  Engine engine = *Engine::Create(model);
  for (const int i : {1, 0}) {
    ASSERT_OK(engine.Push());
    ASSERT_OK(engine.Assign(x[i], 0));
    EXPECT_TRUE(*engine.Propagate());
  }
  ASSERT_OK(engine.Assign(x[1], 1));  // Nor does a later failure change the reason.
  EXPECT_FALSE(*engine.Propagate());
  for (const Effort effort : {Effort::kQuick, Effort::kMinimal}) {
    EXPECT_EQ(*engine.Explain({x[2], Relation::kNotEqual, 0}, effort),
              (std::vector<Condition>{{x[1], Relation::kEqual, 0}}));
  }
}

TEST(Engine, ShowsTheValuesAndReducedCostsOfItsLp) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 3, {0, 1, 2});
  for (int i = 0; i < 3; ++i) ASSERT_OK(model.Add(Table{{x[i]}, {0, 2 * i + 2, 20 + i}}));
  ASSERT_OK(model.Add(AllDifferent{x}));
  Engine engine = *Engine::Create(model, {.consistency = Consistency::kNode, .lp = LpMode::kDual});
  for (int visit = 0; visit < 2; ++visit) {
    EXPECT_EQ(*engine.Bound(), 23);
    EXPECT_EQ(*engine.Support(x[1]), 2);
    EXPECT_NEAR(*engine.LpValue(x[0], 1), 1, 1e-6);
    EXPECT_GT(*engine.UnaryCost(x[2], 1) + *engine.UnaryCost(x[2], 2), 0);
    ASSERT_OK(engine.Push());
    ASSERT_OK(engine.Assign(x[0], 0));
    EXPECT_TRUE(*engine.Propagate());
    EXPECT_EQ(*engine.Support(x[1]), 1);
    ASSERT_OK(engine.Pop());
  }
  EXPECT_TRUE(FailsWith(Engine::Create(model)->LpValue(x[0], 1).status(), "is in no LP"));
}

TEST(Engine, FollowsOrRefusesEachOption) {
  Model model;
  const Var x = *model.AddVariable("", {0, 1, 2});
  ASSERT_OK(model.Add(Table{{x}, {0, 5, 9}}));
  Engine assuming = *Engine::Create(model, {.assumptions = {{x, Relation::kAtLeast, 1}}});
  EXPECT_EQ(*assuming.Bound(), 5);
  EXPECT_EQ(assuming.Solve({.search = Search::kPlain})->bound, 5);
  EXPECT_TRUE(FailsWith(Engine::Create(model, {.threads = 2}).status(), "'threads'"));

  std::atomic<bool> cancel = true;
  Engine engine = *Engine::Create(model, {.cancel = &cancel});
  ASSERT_OK(engine.Remove(x, 0));
  EXPECT_TRUE(*engine.Propagate() && engine.interrupted());
  EXPECT_LE(*engine.Bound(), 5);
  cancel = false;
  EXPECT_TRUE(*engine.Propagate() && !engine.interrupted());
  EXPECT_EQ(*engine.Bound(), 5);
}

TEST(Engine, SolvesAgainWithOtherCostsOnItsOwnNetwork) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 3, {0, 1, 2});
  ASSERT_OK(model.Add(AllDifferent{x}));
  Engine engine = *Engine::Create(model);
  for (const int prize : {-7, -7000, 3}) {
    const std::vector<Table> prices = {{{x[0]}, {prize, 1, 1}}, {{x[1]}, {prize, 2, 4}}};
    ASSERT_OK(engine.Push());
    ASSERT_OK(engine.AddCosts(prices));
    const Result result = *engine.Solve();
    EXPECT_EQ(result.solution->cost, prize < 0 ? prize + 1 : 3);
    EXPECT_TRUE(result.statistics.empty());  // The whole solver would have some.
    ASSERT_OK(engine.Pop());
    EXPECT_EQ(*engine.Bound(), 0);
  }
  ASSERT_OK(engine.SetUpperBound(5));
  ASSERT_OK(engine.Push());
  const Table gain = {{x[0]}, {-1, 0, 0}};
  EXPECT_TRUE(FailsWith(engine.AddCosts({&gain, 1}), "must not make a total better"));
}

int64_t WorkOf(const Engine& engine) {
  const std::vector<Statistic> all = *engine.Statistics();
  return std::ranges::find(all, "work", &Statistic::counter)->value;
}

TEST(Engine, TakesANogoodWithoutBeingBuiltAgain) {
  Model model;
  const std::vector<Var> x = AddVariables(model, 2000, {0, 1, 2});
  for (size_t i = 1; i < x.size(); ++i) ASSERT_OK(model.Add(AllDifferent{{x[i - 1], x[i]}, 1}));
  const Var wide = *model.AddRangeVariable("", 0, 1'000'000'000);
  Engine engine = *Engine::Create(model);
  const int64_t building = WorkOf(engine);
  for (const int i : {10, 20}) {
    ASSERT_OK(engine.Push());
    ASSERT_OK(engine.Assign(x[i], 0));
  }
  ASSERT_OK(engine.Add(Clause{{{x[10], Relation::kNotEqual, 0}, {wide, Relation::kAtLeast, 7}}}));
  ASSERT_OK(engine.Add(Clause{{{wide, Relation::kAtMost, 3}, {x[30], Relation::kEqual, 2}}}));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(engine.Removed()->size(), 2);
  ASSERT_OK(engine.Pop());
  EXPECT_EQ(engine.Bounds(wide)->low, 7);
  EXPECT_EQ(*engine.Domain(x[30]), std::vector<Value>{2});
  ASSERT_OK(engine.Pop());
  EXPECT_EQ(engine.Bounds(wide)->low, 0);
  ASSERT_OK(engine.Remove(x[30], 2));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Domain(x[10]), (std::vector<Value>{1, 2}));
  EXPECT_LT(WorkOf(engine) - building, building / 10);
  EXPECT_EQ(engine.Copy()->Bounds(wide)->high, 3);
}

TEST(Engine, RefusesCostsWhoseTotalCannotBeCounted) {
  Model model;
  for (const Var x : AddVariables(model, 3, {0, 1}))
    ASSERT_OK(model.Add(Table{{x}, {0, 400'000'000'000'000'000}}));
  EXPECT_TRUE(FailsWith(Engine::Create(model).status(), "more than 18 digits"));
  EXPECT_EQ(*Engine::Create(model, {.upper_bound = 5})->Bound(), 0);
}

TEST(Engine, KeepsItsUpperBoundWhenAPopTakesBackAGain) {
  Model model;
  const Var x = *model.AddVariable("", {0, 1, 2});
  ASSERT_OK(model.Add(Table{{x}, {0, 5, 9}}));
  Engine engine = *Engine::Create(model);
  const Table gain = {{x}, {0, 0, -100}};
  ASSERT_OK(engine.Push());
  ASSERT_OK(engine.AddCosts({&gain, 1}));
  ASSERT_OK(engine.SetUpperBound(6));
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Bound(), -91);
  EXPECT_EQ(*engine.Copy()->Domain(x), (std::vector<Value>{0, 1, 2}));
  ASSERT_OK(engine.Pop());
  EXPECT_TRUE(*engine.Propagate());
  EXPECT_EQ(*engine.Domain(x), (std::vector<Value>{0, 1}));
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
