// Local search on the expression graph, against the definitions and the exact methods.
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "model/evaluate.h"
#include "model/expressions/flatten.h"
#include "model/expressions/raise.h"
#include "search/catalogue.h"
#include "search/graph/explorer.h"
#include "search/neighbourhoods/assumed.h"
#include "search/presolve/normalize.h"
#include "search/solve.h"
#include "tests/harness/random_roster.h"
#include "tests/harness/seeds.h"
#include "tests/propagators/random_forms.h"
#include "tests/search/graph/models.h"
#include "tests/search/learning/random_rules.h"

namespace trailbound::internal {
namespace {

using expr::Node;

// Each kind of move in turn, hot enough to take most. After each, what the walk has kept up must
// be what the definitions give.
void ExpectTrueAfterEveryMove(const Problem& problem, int seed, int* num_solutions = nullptr) {
  Meter meter;
  Structure structure(problem, meter);
  const std::unique_ptr<graph::Explorer> explorer = graph::Explorer::Make(structure, meter, seed);
  graph::Walk& walk = explorer->walk();
  walk.Restart(explorer->NumbersOf({}), /*is_exact=*/false);
  walk.SetHardness(std::vector<double>(walk.wiring().num_families, 30));
  walk.set_temperature(seed % 2 == 0 ? 3 : 30);
  for (int step = 0; step < 60; ++step) {
    if (!explorer->mixer().empty()) explorer->mixer().Step();
    const Cost total = TotalCost(problem, explorer->AssignmentOf(walk.Numbers()));
    if (walk.is_feasible()) {
      ASSERT_EQ(std::min<double>(walk.state().cost(), problem.top), std::min(total, problem.top))
          << "seed " << seed;
      if (num_solutions != nullptr) ++*num_solutions;
    } else if (!explorer->has_keepers()) {
      ASSERT_GE(total, problem.top) << "seed " << seed;
    }
    graph::Invariants fresh(walk.wiring(), meter);
    std::vector<int64_t> numbers(problem.variables.size());
    for (VarId x = 0; x < problem.num_variables(); ++x) numbers[x] = walk.value(x);
    fresh.Reset(numbers);
    for (graph::CellId cell = 0; cell < walk.wiring().num_cells(); ++cell) {
      ASSERT_EQ(walk.value(cell), fresh.value(cell)) << "seed " << seed << ", cell " << cell;
    }
  }
}

Problem WithGraph(Problem problem) {
  problem.expressions = std::make_shared<expr::Expressions>();
  return problem;
}

Outcome SolveLocally(const Problem& problem, int64_t work, const char* setting = nullptr) {
  Options options = {.strategy = Strategy::kLocal, .work_limit = work};
  EXPECT_TRUE(setting == nullptr || SetParameter(options.parameters, setting).ok());
  return Solve(problem, options, {});
}

TEST(Invariants, FollowEveryKindOfNode) {
  for (int seed = 0; seed < NumSeeds(300); ++seed)
    ExpectTrueAfterEveryMove(RandomExpressions(seed, seed % 3 == 0), seed);
}

TEST(Invariants, FollowEveryPlainFunction) {
  constexpr int kForms = 11;
  for (int seed = 0; seed < NumSeeds(130); ++seed) {
    const int kind = seed % (kForms + 2);
    Random random(seed);
    ExpectTrueAfterEveryMove(
        WithGraph(kind < kForms    ? RandomFormProblem(static_cast<FormKind>(kind), seed, 1)
                  : kind == kForms ? RandomTableProblem(random, 6, 4, 8, 3)
                                   : RandomRoster(seed, 2, 4, 2)),
        seed);
  }
}

TEST(Invariants, TakeAChainOfAnyDepth) {
  Sketch sketch;
  Node total = sketch.Variable(0, 9);
  for (int i = 0; i < 5000; ++i) {
    total = sketch.graph().Apply(expr::Operator::kMaximum,
                                 {sketch.Plus(total, -1), sketch.Variable(0, 9)});
  }
  sketch.Minimize(total);
  EXPECT_EQ(SolveLocally(sketch.Finish(), 400'000'000).cost, 0);
}

TEST(PairScores, PriceShiftsAsStagingThemDoes) {
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    const Problem problem = RandomTimetable(seed, 10 + 4 * (seed % 20), seed % 2 == 0);
    ExpectTrueAfterEveryMove(problem, seed);
    Meter meter;
    Structure structure(problem, meter);
    const std::unique_ptr<graph::Explorer> explorer = graph::Explorer::Make(structure, meter, seed);
    graph::Walk& walk = explorer->walk();
    graph::Toolkit& toolkit = explorer->toolkit();
    ASSERT_NE(toolkit.scores, nullptr) << "seed " << seed;
    graph::PairScores& scores = *toolkit.scores;
    walk.Restart(explorer->NumbersOf({}), /*is_exact=*/false);
    Random random(seed);
    for (int step = 0; step < 40; ++step) {
      scores.CatchUp();
      std::vector<graph::PairScores::Shift> shifts;
      toolkit.repairer.BeginChain();
      for (const int site : random.Sample(scores.num_sites(), 1 + step % 6)) {
        const int label = random.Between(0, scores.num_labels() - 1);
        if (!scores.Has(site, label) ||
            !toolkit.repairer.Suggest(graph::Wish::Equal(scores.cell(site), scores.ValueOf(label))))
          continue;
        toolkit.repairer.MakeSuggested();
        shifts.push_back({site, label});
      }
      walk.Settle();
      ASSERT_EQ(scores.Rise(shifts), walk.state().cost() - walk.state().kept_cost())
          << "seed " << seed;
      walk.Judge(graph::Walk::kNoRecord);
    }
  }
}

TEST(Keepers, KeepRoutesTrue) {
  int num_solutions = 0;
  for (int seed = 0; seed < NumSeeds(60); ++seed)
    ExpectTrueAfterEveryMove(RandomRoutes(seed, 3 + seed % 9), seed, &num_solutions);
  EXPECT_GT(num_solutions, 20 * NumSeeds(60));
}

TEST(Keepers, KeepSchedulesTrue) {
  int num_solutions = 0;
  for (int seed = 0; seed < NumSeeds(120); ++seed)
    ExpectTrueAfterEveryMove(RandomShop(seed, 4 + seed % 37), seed, &num_solutions);
  EXPECT_GT(num_solutions, 40 * NumSeeds(120));
}

TEST(Structure, FindsRoutesAndShopsBesideSideRules) {
  for (int seed = 0; seed < 6; ++seed) {
    Meter meter;
    const Problem routing = RandomRoutes(seed, 6);
    Structure routes(routing, meter);
    ASSERT_EQ(routes.routes().size(), 1);
    EXPECT_EQ(routes.routes()[0].depots, (seed % 3 == 0 ? std::vector<int>() : std::vector{6, 7}));
    EXPECT_FALSE(routes.shop());

    const Problem scheduling = RandomShop(seed, 6);
    Structure shop(scheduling, meter);
    const expr::Shop found = shop.shop().value_or(expr::Shop());
    EXPECT_EQ(found.size(), 6);
    EXPECT_EQ(found.separations.size(), seed % 3 == 2 ? 15 : 0);
    EXPECT_EQ(found.finishes.empty(), seed >= 3);
    EXPECT_EQ(found.described.size(), shop.required().size());
  }
}

TEST(Structure, FindsRowsWhereverTheirVariablesStand) {
  Random random(1);
  Sketch sketch;
  std::vector<Node> variables(24);
  for (const int x : random.Sample(24, 24)) variables[x] = sketch.Variable(0, 2);
  for (int x = 0; x < 24; ++x) {
    if (x % 8 < 7) sketch.Minimize(sketch.graph().Equal(variables[x], variables[x + 1]));
    if (x % 8 > 5) continue;
    sketch.Require(sketch.graph().Between(
        sketch.graph().Sum({{variables[x]}, {variables[x + 1]}, {variables[x + 2]}}), 0, 4));
  }
  const Problem problem = sketch.Finish();
  Meter meter;
  Structure structure(problem, meter);
  ASSERT_EQ(structure.rows().variables.size(), 3);
  for (const std::vector<VarId>& row : structure.rows().variables) {
    std::vector<int64_t> places;
    places.reserve(row.size());
    for (const VarId x : row) {
      places.push_back(
          std::ranges::find(variables, x, [&](Node node) { return structure.graph().IdOf(node); }) -
          variables.begin());
    }
    if (places.front() > places.back()) std::ranges::reverse(places);
    EXPECT_EQ(places.back() - places.front(), 7);
    EXPECT_TRUE(std::ranges::is_sorted(places));
  }
}

TEST(Raising, KeepsEveryTotal) {
  constexpr int kRules = 9;
  int num_raised = 0;
  for (int seed = 0; seed < NumSeeds(180); ++seed) {
    const Problem problem =
        WithGraph(RandomRuleProblem(static_cast<RuleKind>(seed % kRules), seed));
    const Problem raised = expr::RaiseRules(problem).value_or(problem);
    num_raised += raised.functions.size() < problem.functions.size() ? 1 : 0;
    Random random(seed);
    for (int k = 0; k < 100; ++k) {
      Assignment tuple;
      for (const Variable& variable : problem.variables)
        tuple.push_back(random.Between(0, static_cast<int>(variable.size) - 1));
      ASSERT_EQ(std::min(TotalCost(raised, tuple), problem.top),
                std::min(TotalCost(problem, tuple), problem.top))
          << "seed " << seed;
    }
  }
  EXPECT_GT(num_raised, NumSeeds(180) / 2);
}

TEST(GraphSearch, FindsTheOptimumOfSmallModels) {
  for (int seed = 0; seed < NumSeeds(40); ++seed) {
    const Problem problem = RandomExpressions(seed, /*is_wide=*/false);
    EXPECT_EQ(SolveLocally(problem, 5'000'000).cost, LeastByTrial(problem)) << "seed " << seed;
  }
}

TEST(GraphSearch, MatchesTheExactMethodsOnRoutesAndSchedules) {
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    for (const Problem& problem : {RandomRoutes(seed, 6), RandomShop(seed, 5)}) {
      Options exact;
      ASSERT_TRUE(SetParameter(exact.parameters, "method.graph=off").ok());
      const Outcome proof = Solve(problem, exact, {});
      ASSERT_TRUE(proof.proved);
      EXPECT_EQ(SolveLocally(problem, 20'000'000).cost, proof.cost)
          << "seed " << seed << ", " << problem.num_variables() << " variables";
    }
  }
}

TEST(GraphSearch, GainsByItsKeepers) {
  constexpr int64_t kWork = 30'000'000;
  const Problem routes = RandomRoutes(1, 40);
  const Problem shop = RandomShop(2, 60);
  EXPECT_LT(SolveLocally(routes, kWork).cost, SolveLocally(routes, kWork, "graph.routes=off").cost);
  EXPECT_LT(SolveLocally(shop, kWork).cost, SolveLocally(shop, kWork, "graph.schedules=off").cost);
}

TEST(GraphSearch, GainsByScreening) {
  constexpr int64_t kWork = 100'000'000;
  for (const bool is_joined : {false, true}) {
    const Problem problem = RandomTimetable(1, 200, is_joined);
    EXPECT_LT(SolveLocally(problem, kWork).cost,
              SolveLocally(problem, kWork, "graph.screening=off").cost);
  }
}

// Twelve bins are exactly filled by three items each, and no single move empties a bin.
TEST(GraphSearch, CrossesThePlateauOfACount) {
  Random random(3);
  Sketch sketch;
  expr::Graph& graph = sketch.graph();
  std::vector<int64_t> sizes;
  for (int bin = 0; bin < 12; ++bin) {
    const int first = random.Between(8, 12);
    const int second = random.Between(8, 12);
    sizes.insert(sizes.end(), {first, second, 30 - first - second});
  }
  std::vector<Node> places(sizes.size());
  for (Node& place : places) place = sketch.Variable(0, 19);
  for (int bin = 0; bin < 20; ++bin) {
    std::vector<expr::Term> load;
    load.reserve(sizes.size());
    for (size_t i = 0; i < sizes.size(); ++i)
      load.push_back({graph.Between(places[i], bin, bin), sizes[i]});
    sketch.Require(graph.Between(graph.Sum(load), 0, 30));
  }
  sketch.Minimize(graph.Distinct(places));
  const Problem problem = sketch.Finish();
  EXPECT_EQ(SolveLocally(problem, 60'000'000).cost + problem.expressions->least, 12);
}

// The sideline starts at once, so its solutions reach every later step.
TEST(Sideline, LeavesEveryProofRight) {
  for (int seed = 0; seed < NumSeeds(60); ++seed) {
    const Problem problem = RandomExpressions(seed, /*is_wide=*/false);
    Options options = {.seed = static_cast<uint64_t>(seed)};
    ASSERT_TRUE(SetParameter(options.parameters, "sideline.wait=0").ok());
    ASSERT_TRUE(SetParameter(options.parameters, "schedule.shortest_turn=1000").ok());
    const Outcome outcome = Solve(problem, options, {});
    EXPECT_TRUE(outcome.proved);
    EXPECT_EQ(outcome.cost, LeastByTrial(problem)) << "seed " << seed;
  }
}

TEST(Sideline, RepeatsARunUnderAWorkLimit) {
  const Problem problem = RandomRoutes(2, 30);
  Options options = {.work_limit = 60'000'000};
  // Clause learning would leave the sideline nothing to find.
  ASSERT_TRUE(SetParameter(options.parameters, "method.learning=0").ok());
  const Outcome first = Solve(problem, options, {});
  EXPECT_GT(first.statistics.methods.at("graph").solutions, 0);
  EXPECT_EQ(Solve(problem, options, {}).solution, first.solution);
}

TEST(AssumedNeighbourhoods, ReachAndProveTheOptimum) {
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    const Problem stated = RandomShop(seed, 6);
    Meter meter;
    const expr::Flattened flat = *expr::Flatten(stated, meter);
    const Problem problem = Normalize(flat.problem, meter);
    const Patterns patterns(problem, meter);
    Incumbent incumbent(problem, kForbidden);
    const std::unique_ptr<Method> search = MakeAssumedLns({problem, incumbent, meter}, patterns);
    for (int turn = 0; turn < 200 && !incumbent.closed(); ++turn) search->Run(10'000'000);
    EXPECT_TRUE(incumbent.closed()) << "seed " << seed;
    EXPECT_EQ(incumbent.cost() + flat.shift, Solve(stated, {}, {}).cost) << "seed " << seed;
  }
}

TEST(Completion, APartialStartComesBackWhole) {
  const Problem problem = RandomRoutes(4, 25);
  const Outcome good = SolveLocally(problem, 30'000'000);
  Assignment start = good.solution.value_or(Assignment());
  ASSERT_EQ(start.size(), 54);
  std::fill(start.begin() + 25, start.end(), kNoValue);
  std::vector<Cost> costs;
  Solve(
      problem, {.start = start, .work_limit = 200'000'000},
      {.on_solution = [&](const Assignment&, const Progress& now) { costs.push_back(now.cost); }});
  ASSERT_FALSE(costs.empty());
  EXPECT_LE(costs[0], good.cost);
}

}  // namespace

}  // namespace trailbound::internal
