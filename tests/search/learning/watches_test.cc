#include <utility>
#include <vector>

#include "engine/learning/solver.h"
#include "gtest/gtest.h"

namespace trailbound::internal::learning {
namespace {

// Each bound of one variable implies a Boolean, by a clause of two literals or of three.
TEST(LearningWatches, ARiseWakesJustItsOwnClausesAndReadsFewOthers) {
  constexpr int kCount = 2000;
  constexpr int64_t kStep = 1000;
  Meter meter;
  Solver solver(meter);
  const View x = solver.NewVariable(0, kCount * kStep);
  const Literal spare = solver.NewBoolean();
  std::vector<Literal> reached;
  for (int k = 1; k <= kCount; ++k) {
    reached.push_back(solver.NewBoolean());
    solver.AddClause({~AtLeast(x, k * kStep), reached.back(), k % 2 == 0 ? spare : kFalse});
  }
  const auto decide = [&](Literal literal) {
    solver.Push();
    return solver.bounds().Set(literal, Reason{}) && solver.Propagate();
  };
  ASSERT_TRUE(solver.Propagate() && decide(~spare));
  const int64_t before = meter.work();
  for (int k = 1; k < kCount; ++k) {
    ASSERT_TRUE(decide(AtLeast(x, k * kStep)));
    ASSERT_TRUE(solver.bounds().IsTrue(reached[k - 1]));
    ASSERT_FALSE(solver.bounds().IsTrue(reached[k]));
  }
  EXPECT_LT(meter.work() - before, 300 * kCount);
}

TEST(LearningBounds, FindsEachEventOfALongChain) {
  constexpr int kSteps = 20'000;
  Bounds bounds;
  const View often = bounds.Add(0, kSteps);
  const View seldom = bounds.Add(0, kSteps);
  bounds.Push();
  std::vector<std::pair<Literal, Time>> events;
  for (int k = 1; k <= kSteps; ++k) {
    const Literal literal = {k % 97 == 0 ? seldom : often, k};
    events.emplace_back(literal, bounds.now());
    ASSERT_TRUE(bounds.Set(literal, Reason{}));
  }
  for (const auto& [literal, time] : events) {
    ASSERT_EQ(bounds.TimeOf(literal), time);
    ASSERT_EQ(bounds.LowerAt(literal.view, time + 1), literal.bound);
  }
}

}  // namespace
}  // namespace trailbound::internal::learning
