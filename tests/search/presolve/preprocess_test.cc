#include "search/presolve/preprocess.h"

#include <functional>
#include <set>

#include "gtest/gtest.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "model/validate.h"
#include "search/and_or/decomposition.h"
#include "search/presolve/dual_ascent.h"
#include "search/presolve/presolve.h"
#include "search/presolve/reformulation.h"
#include "tests/search/structure/networks.h"

namespace trailbound::internal::testing {
namespace {

// `optimum` is the problem's, capped at `upper_bound`.
void ExpectSameOptimum(const Problem& problem, Cost optimum, Cost upper_bound,
                       const Reduction& reduction, Cost scale = 1) {
  ASSERT_TRUE(ValidateProblem(reduction.problem).ok()) << ValidateProblem(reduction.problem);
  std::set<std::set<VarId>> scopes;
  for (const Function& function : reduction.problem.functions) {
    if (function.table() == nullptr) continue;
    EXPECT_TRUE(scopes.emplace(function.scope.begin(), function.scope.end()).second);
  }
  Assignment solution;
  const Cost reduced = Optimum(reduction.problem, &solution);
  ASSERT_EQ(reduced < reduction.problem.top, optimum < upper_bound);
  if (optimum >= upper_bound) return;
  EXPECT_EQ(reduced, optimum * scale);
  EXPECT_EQ(TotalCost(problem, reduction.history.Restore(solution)), optimum);
}

TEST(Preprocess, KeepsTheOptimumAndRestoresItsSolution) {
  int removed = 0;
  int left = 0;
  for (int seed = 0; seed < NumSeeds(200); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = SeededNetwork(seed, {.max_size = 4, .globals = seed % 5 == 0});
    const Cost optimum = Optimum(problem);
    const Cost upper_bound =
        seed % 4 == 0 ? std::min(problem.top, optimum + seed % 7) : problem.top;
    Meter meter;
    const Reduction reduction = *Preprocess(problem, upper_bound, meter);
    ExpectSameOptimum(problem, optimum, upper_bound, reduction);
    removed += problem.num_variables() - reduction.problem.num_variables();
    left += reduction.problem.num_variables();
  }
  EXPECT_GT(removed, left / 10);
  EXPECT_GT(left, removed / 10);
}

TEST(Preprocess, MovingCostsBetweenTablesKeepsEveryTotal) {
  int moved = 0;
  for (int seed = 0; seed < NumSeeds(60); ++seed) {
    const Problem problem = SeededNetwork(seed, {.variables = 5, .globals = seed % 5 == 0});
    Meter meter;
    const auto other = (seed % 2 == 0 ? ProjectWideTables : AbsorbIntoWideTables)(problem, meter);
    if (!other.has_value()) continue;
    ++moved;
    const std::vector<int> sizes = problem.SizesOf({0, 1, 2, 3, 4});
    Assignment tuple(5);
    do {
      const Cost total = TotalCost(*other, tuple);
      ASSERT_EQ(total < other->top ? total : problem.top,
                std::min(problem.top, TotalCost(problem, tuple)))
          << seed;
    } while (NextTuple(sizes, tuple));
  }
  EXPECT_GT(moved, NumSeeds(20));
}

TEST(Presolve, LeavesATaskWhoseOptimumSettlesTheOuterOne) {
  for (int seed = 0; seed < NumSeeds(100); ++seed) {
    Problem problem = SeededNetwork(seed, {.max_size = 4, .globals = seed % 7 == 0});
    problem.top = TightTop(problem);
    Incumbent incumbent(problem, kForbidden);
    Meter meter;
    Presolve({problem, incumbent, meter}, true, [](const Context& rest) {
      Assignment solution;
      if (Optimum(rest.problem, &solution) < rest.problem.top) rest.incumbent.Offer(solution);
      rest.incumbent.RaiseBound(kForbidden);
    });
    EXPECT_TRUE(incumbent.closed());
    ASSERT_EQ(incumbent.cost(), Optimum(problem)) << seed;
  }
}

TEST(Reformulation, StartsWithTheBestSolutionAndHearsOfTheBound) {
  const Problem problem = FrustratedNetwork(1, 15, 4);
  const Assignment found(problem.variables.size());
  Incumbent outer(problem, kForbidden);
  ASSERT_TRUE(outer.Offer(found));
  Meter meter;
  const Reformulation same({problem, outer, meter}, problem,
                           {1, 0, std::identity(), std::identity()});
  Incumbent& inner = same.context().incumbent;
  EXPECT_EQ(inner.solution(), found);
  outer.RaiseBound(1);
  inner.Refresh();
  EXPECT_EQ(inner.bound(), 1);

  const Reformulation one_way({problem, outer, meter}, problem, {.lift = std::identity()});
  EXPECT_FALSE(one_way.context().incumbent.has_solution());
  EXPECT_EQ(one_way.context().incumbent.cost(), outer.cost());
}

TEST(Reformulation, ProvesNothingFromAProblemThatAStopLeftUnfinished) {
  const Problem problem = FrustratedNetwork(1, 15, 4);
  const Problem unfinished = {.variables = problem.variables};
  Incumbent outer(problem, kForbidden);
  ASSERT_TRUE(outer.Offer(Assignment(problem.variables.size())));
  Meter meter([](const Meter&) { return true; });
  meter.Poll();
  const Reformulation stopped({problem, outer, meter}, unfinished,
                              {1, 0, std::identity(), std::identity()});
  EXPECT_FALSE(outer.closed());
}

TEST(Presolve, SparesTheBestSolution) {
  for (int seed = 0; seed < NumSeeds(100); ++seed) {
    const Problem problem = SeededNetwork(seed, {.max_size = 4});
    Assignment best;
    if (Optimum(problem, &best) >= problem.top) continue;
    Incumbent incumbent(problem, kForbidden);
    incumbent.Offer(best);
    Meter meter;
    Presolve(
        {problem, incumbent, meter}, /*ascend=*/false,
        [&](const Context& rest) { EXPECT_EQ(Optimum(rest.problem), incumbent.cost()) << seed; },
        /*spares_best=*/true);
  }
}

TEST(Presolve, AndDecompositionClaimNothingFalseWhereverTheyAreStopped) {
  int stops = 0;
  for (int seed = 0; seed < NumSeeds(3); ++seed) {
    const Problem problem = FrustratedNetwork(seed, 15, 4);
    const auto solve = [&](Incumbent& incumbent, Meter& meter) {
      Presolve({problem, incumbent, meter}, seed % 2 == 0,
               [](const Context& rest) { MakeDecompositionSearch(rest)->Run(INT64_MAX); });
    };
    Incumbent whole(problem, kForbidden);
    Meter unlimited;
    solve(whole, unlimited);
    ASSERT_TRUE(whole.closed());
    for (int64_t limit = 0; limit < unlimited.work(); limit += 200'000 + limit / 2, ++stops) {
      Incumbent incumbent(problem, kForbidden);
      Meter meter([&](const Meter& self) { return self.work() >= limit; });
      solve(incumbent, meter);
      EXPECT_LE(incumbent.bound(), whole.cost()) << seed;
      EXPECT_LT(meter.work(), limit + 1'000'000) << seed;
    }
  }
  EXPECT_GT(stops, NumSeeds(9));
}

TEST(Preprocess, SolvesAStarAndALadderInLinearWork) {
  for (const bool star : {true, false}) {
    const auto work = [&](int n) {
      Problem problem = {.variables = std::vector<Variable>(n, {.size = 2})};
      for (VarId x = 2; x < n; ++x) {
        AddTable(problem, {star ? 0 : x - 2, x}, {0, 3, 2, 0});
        AddTable(problem, {star ? 1 : x - 1, x}, {2, 0, 0, 3});
      }
      Meter meter;
      EXPECT_EQ(Preprocess(problem, kForbidden, meter)->problem.num_variables(), 0);
      return meter.work();
    };
    EXPECT_LT(work(1000), 5 * work(250));
  }
}

TEST(Preprocess, SharesTheTablesThatItLeavesAlone) {
  const Problem grid = PottsGrid(8, 3);
  Meter meter;
  const Reduction reduction = *Preprocess(grid, kForbidden, meter);
  int shared = 0;
  for (const Function& function : reduction.problem.functions) {
    shared += function.table() == grid.functions.back().table() ? 1 : 0;
  }
  EXPECT_GT(shared, 80);
}

TEST(DualAscent, BoundsTheOptimumAndKeepsItInBothRewritings) {
  int rewritten = 0;
  for (int seed = 0; seed < NumSeeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = SeededNetwork(seed, {.max_size = 4});
    problem.top = TightTop(problem);
    const Cost optimum = Optimum(problem);
    Incumbent incumbent(problem, kForbidden);
    Meter meter;
    const auto ascent = DualAscent::Make({problem, incumbent, meter});
    if (ascent == nullptr) continue;
    for (int i = 0; i <= seed % 5; ++i) ascent->Iterate();
    ASSERT_LE(incumbent.bound(), optimum);
    if (incumbent.closed()) {
      EXPECT_EQ(incumbent.cost(), optimum);
      continue;
    }
    ++rewritten;
    ExpectSameOptimum(problem, optimum, incumbent.cost(), ascent->WithGivenCosts());
    ExpectSameOptimum(problem, optimum, incumbent.cost(), ascent->WithMovedCosts(),
                      ascent->scale());
  }
  EXPECT_GT(rewritten, NumSeeds(20));
}

TEST(DualAscent, ProvesASubmodularGrid) {
  const Problem grid = PottsGrid(12, 2);
  Incumbent incumbent(grid, kForbidden);
  Meter meter;
  incumbent.Offer(Assignment(grid.variables.size()));
  const auto ascent = DualAscent::Make({grid, incumbent, meter});
  for (int i = 0; i < 200 && !incumbent.closed(); ++i) ascent->Iterate();
  EXPECT_TRUE(incumbent.closed());
}

}  // namespace
}  // namespace trailbound::internal::testing
