#include <gtest/gtest.h>

#include <vector>

#include "search/presolve/normalize.h"
#include "search/solve.h"
#include "search/tree/searcher.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

TEST(Search, SuspendedNodesCoverAllThatIsLeft) {
  const Problem problem = Normalize(MiddlingProblem(3));
  Incumbent incumbent(problem, kForbidden);
  Meter meter;
  const Context context = {problem, incumbent, meter};
  // Nodes pass between two networks, and dives end at every kind of place.
  Searcher one(context, {}, {});
  Searcher other(context, {}, {});
  std::vector<OpenNode> open(1);
  int dives = 0;
  for (; !open.empty(); ++dives) {
    const OpenNode node = open.back();
    open.pop_back();
    (dives % 2 == 0 ? one : other).search().Explore(node, {dives % 3, 1 + dives % 5 * 4000}, open);
  }
  EXPECT_GT(dives, 5);
  EXPECT_EQ(incumbent.cost(), Solve(problem, {.strategy = Strategy::kPlain}).cost);
}

}  // namespace
}  // namespace trailbound::internal
