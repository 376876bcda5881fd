#include "propagators/learning/integer/matching.h"

#include <algorithm>
#include <span>
#include <vector>

#include "gtest/gtest.h"
#include "model/evaluate.h"
#include "propagators/learning/integer/at_most_one.h"
#include "propagators/learning/integer/linear.h"
#include "search/catalogue.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal::learning {
namespace {

// Items that each take one value, under random limits on the counts.
class Seating {
 public:
  Seating(Random& random, Solver& solver) : takes_(random.Between(4, 6)) {
    std::vector<Seats> values(random.Between(3, 6));
    for (int item = 0; item < std::ssize(takes_); ++item) {
      for (Seats& value : values) {
        takes_[item].push_back(solver.NewBoolean());
        value.takers.push_back({item, takes_[item].back()});
      }
      AddExactlyOne(solver, takes_[item]);
    }
    for (Seats& value : values) {
      value.count = random.OneIn(3) ? 2 : 1;
      LinearSum count;
      for (const Seats::Taker& taker : value.takers) count.Add(taker.takes, 1);
      AddAtMost(solver, count, value.count);
    }
    AddMatching(solver, static_cast<int>(takes_.size()), values);

    const std::vector<int> sizes(takes_.size(), static_cast<int>(values.size()));
    Assignment tuple(sizes.size());
    do {
      const auto fits = [&](ValueIndex a) {
        return std::ranges::count(tuple, a) <= values[a].count;
      };
      if (std::ranges::all_of(tuple, fits)) solutions_.push_back(tuple);
    } while (NextTuple(sizes, tuple));
  }

  std::vector<Literal> Literals() const {
    std::vector<Literal> all;
    for (const std::vector<Literal>& own : takes_) all.insert(all.end(), own.begin(), own.end());
    return all;
  }

  bool HasSolutionWith(std::span<const Literal> literals) const {
    return std::ranges::any_of(solutions_, [&](const Assignment& solution) {
      return std::ranges::all_of(literals,
                                 [&](Literal literal) { return Holds(literal, solution); });
    });
  }

 private:
  bool Holds(Literal literal, const Assignment& solution) const {
    if (literal.view.variable() == kZero.variable()) return literal != kFalse;
    const int place = literal.view.variable() - takes_[0][0].view.variable();
    const int width = static_cast<int>(takes_[0].size());
    const int64_t value = solution[place / width] == place % width ? 1 : 0;
    return (literal.view.negated() ? -value : value) >= literal.bound;
  }

  std::vector<std::vector<Literal>> takes_;
  std::vector<Assignment> solutions_;
};

TEST(LearningMatching, LeavesJustTheValuesOfSolutionsAndSaysWhy) {
  Parameters parameters;
  ASSERT_TRUE(SetParameter(parameters, "engine.slow_checks=1").ok());
  int64_t removals = 0;
  for (int seed = 0; seed < NumSeeds(150); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Meter meter;
    meter.Configure(parameters);
    Solver solver(meter);
    const Seating seating(random, solver);
    ASSERT_EQ(solver.Propagate(), seating.HasSolutionWith({}));
    solver.set_auditor([&](auto nogood) { EXPECT_FALSE(seating.HasSolutionWith(nogood)); });
    const std::vector<Literal> all = seating.Literals();
    std::vector<Literal> decisions;
    // So few steps leave it no time to rest.
    for (int step = 0; step < 16 && !solver.refuted(); ++step) {
      const Literal value = all[random.Between(0, static_cast<int>(all.size()) - 1)];
      if (solver.bounds().IsFixed(value.view)) continue;
      solver.Push();
      solver.bounds().Set(decisions.emplace_back(random.OneIn(8) ? value : ~value), Reason{});
      ASSERT_TRUE(solver.Propagate());
      for (const Literal takes : all) {
        decisions.push_back(takes);
        ASSERT_NE(solver.bounds().IsFalse(takes), seating.HasSolutionWith(decisions));
        decisions.pop_back();
      }
      if (!random.OneIn(8)) continue;
      decisions.pop_back();
      solver.PopTo(solver.level() - 1);
    }
    removals += meter.statistics().propagators["learning.matching"].removals;
  }
  EXPECT_GT(removals, 0);
}

}  // namespace
}  // namespace trailbound::internal::learning
