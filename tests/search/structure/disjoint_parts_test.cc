#include "search/parts/disjoint_parts.h"

#include <vector>

#include "gtest/gtest.h"
#include "search/catalogue.h"
#include "search/presolve/normalize.h"
#include "tests/search/structure/networks.h"

namespace trailbound::internal::testing {
namespace {

// The method may be idle in the end: nothing else improves the solution for it here.
Cost RunParts(const Problem& problem, Incumbent& incumbent, const Parameters& parameters = {}) {
  Meter meter;
  meter.Configure(parameters);
  const auto method = MakeDisjointPartsSearch({problem, incumbent, meter});
  for (int turn = 0; turn < 2000 && !incumbent.closed(); ++turn) method->Run(20'000);
  return incumbent.bound();
}

TEST(DisjointParts, NeverPassesTheOptimumFromAnyGuide) {
  Parameters parameters;
  ASSERT_TRUE(SetParameter(parameters, "parts.largest=1").ok());
  int proved = 0;
  for (int seed = 0; seed < NumSeeds(100); ++seed) {
    const Problem problem = SeededNetwork(seed, {.variables = 9});
    Assignment guide(problem.num_variables());
    const Cost optimum = Optimum(problem, &guide);
    if (optimum >= problem.top) continue;
    Incumbent incumbent(problem, kForbidden);
    Assignment worse = guide;
    for (int x = 0; x < seed % 5; ++x) worse[x] = (worse[x] + 1) % problem.variables[x].size;
    if (!incumbent.Offer(worse)) incumbent.Offer(guide);
    ASSERT_LE(RunParts(problem, incumbent, parameters), optimum) << seed;
    proved += incumbent.closed() ? 1 : 0;
  }
  EXPECT_GT(proved, NumSeeds(20));
}

// Each clique of five has one clash among four colours, and arc consistency sees none of them.
TEST(DisjointParts, AddsUpTheProofsOfLooselyLinkedCliques) {
  constexpr int kCliques = 12;
  std::vector<Cost> clash(16);
  for (int a = 0; a < 4; ++a) clash[5 * a] = 1;
  Problem problem = {.variables = std::vector<Variable>(5 * kCliques, {.size = 4})};
  Assignment guide;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    for (VarId y = x - x % 5; y < x; ++y) AddTable(problem, {y, x}, clash);
    if (x >= 5 && x % 5 == 2) AddTable(problem, {x - 4, x}, clash);
    guide.push_back(x % 5 % 4);
  }
  problem = Normalize(problem);
  Incumbent incumbent(problem, kForbidden);
  incumbent.Offer(guide);
  EXPECT_EQ(RunParts(problem, incumbent), kCliques);
}

// Three planes want to land at each rush, and must be a gap apart: two of them pay a gap each.
TEST(DisjointParts, AddsUpTheProofsOfRulesOnWideDomains) {
  constexpr int kRushes = 8;
  constexpr int64_t kGap = 10;
  const Numbering times = {.size = 100 * (kRushes + 1)};
  const Condition never = {Operand::Constant(1)};
  Problem problem = {.variables = std::vector<Variable>(3 * kRushes, {times.size})};
  Assignment guide;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    const int64_t target = int64_t{100} * (1 + x / 3);
    const Row on_time = {.low = target, .high = target, .shortage = 1, .excess = 1};
    problem.functions.push_back({.scope = {x}, .form = Linear{{1}, on_time}, .numbers = {times}});
    for (VarId y = 0; y < x; ++y) {
      problem.functions.push_back({.scope = {y, x},
                                   .form = Linear::Rule({1, -1}, 1 - kGap, kGap - 1, never),
                                   .numbers = {times, times}});
    }
    guide.push_back(target + kGap * (x % 3 - 1));
  }
  for (const int64_t delay : {0, 7}) {
    guide.back() += delay;
    Incumbent incumbent(problem, kForbidden);
    ASSERT_TRUE(incumbent.Offer(guide));
    EXPECT_EQ(RunParts(problem, incumbent), 2 * kGap * kRushes) << delay;
  }
}

}  // namespace
}  // namespace trailbound::internal::testing
