#include "search/columns/blocks/pricer.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "model/evaluate.h"
#include "search/presolve/normalize.h"
#include "tests/harness/random_problem.h"
#include "tests/harness/random_roster.h"

namespace trailbound::internal {
namespace {

constexpr Cost kPricingScale = 16;

struct Cheapest {
  // The prices and the scaled costs of a tuple of the block.
  Cost CostOf(const Assignment& tuple) const {
    Assignment values(problem.variables.size());
    Cost total = 0;
    for (int layer = 0; layer < tuple.size(); ++layer) {
      values[program.variables[layer]] = tuple[layer];
      if (prices[program.Cell(layer, tuple[layer])] == Pricer::kNever) return Pricer::kNever;
      total += prices[program.Cell(layer, tuple[layer])];
    }
    for (const int f : program.functions) {
      const Cost cost = EvaluateIn(problem.functions[f], values);
      if (cost >= problem.top) return Pricer::kNever;
      total += cost * kPricingScale;
    }
    return total;
  }

  std::vector<Cost> ThroughEachCell() const {
    std::vector<Cost> least(program.num_cells(), Pricer::kNever);
    Assignment tuple(program.variables.size());
    do {
      const Cost cost = CostOf(tuple);
      for (int layer = 0; layer < tuple.size(); ++layer)
        Lower(least[program.Cell(layer, tuple[layer])], cost);
    } while (NextTuple(problem.SizesOf(program.variables), tuple));
    return least;
  }

  const Problem& problem;
  const BlockProgram& program;
  const std::vector<Cost>& prices;
};

TEST(PricerTest, BoundsAtAnyEffortAndIsExactWithEnoughLabels) {
  int exact_answers = 0;
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    SCOPED_TRACE(seed);
    Meter meter;
    Random random(seed);
    const Problem problem = Normalize(RandomRoster(seed, 1, 6, 3), meter);
    const Patterns patterns(problem, meter);
    const std::vector<BlockProgram> programs = MakeBlockPrograms(patterns, meter);
    ASSERT_EQ(programs.size(), 1);
    Pricer pricer(programs[0], kPricingScale, meter);
    for (int call = 0; call < 5; ++call) {
      std::vector<Cost> prices(programs[0].num_cells());
      for (Cost& price : prices)
        price = random.OneIn(15) ? Pricer::kNever : random.Between(-300, 300);
      const Cheapest judge = {problem, programs[0], prices};
      const std::vector<Cost> through = judge.ThroughEachCell();
      const Cost cutoff = random.OneIn(2) ? Pricer::kNever : random.Between(-800, 0);
      const Cost least = std::min(cutoff, std::ranges::min(through));

      const Pricer::Answer& answer = pricer.Minimize(prices, cutoff, {random.Between(0, 4), 1});
      EXPECT_LE(answer.bound, least);
      std::vector<Cost> bounds;
      pricer.BoundCells(bounds);
      for (size_t cell = 0; cell < bounds.size(); ++cell) EXPECT_LE(bounds[cell], through[cell]);
      pricer.Widen(10'000);
      EXPECT_EQ(answer.bound, least);
      ASSERT_EQ(answer.tuple.empty(), least == cutoff);
      if (answer.tuple.empty()) continue;
      EXPECT_EQ(answer.cost, least);
      EXPECT_EQ(judge.CostOf(answer.tuple), least);
      ++exact_answers;
    }
  }
  EXPECT_GT(exact_answers, NumSeeds(12));
}

}  // namespace
}  // namespace trailbound::internal
