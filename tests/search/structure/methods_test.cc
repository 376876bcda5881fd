#include <string>

#include "gtest/gtest.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "search/and_or/and_or_search.h"
#include "search/and_or/decomposition.h"
#include "tests/search/structure/networks.h"

namespace trailbound::internal::testing {
namespace {

PseudoTree TreeOf(const Problem& problem, uint64_t seed) {
  Meter meter;
  Ordering ordering;
  EXPECT_EQ(MinFill(problem, meter).Find(seed, 1e30, kForbidden, ordering),
            MinFill::Result::kFound);
  return {problem, DenseTables(problem, meter), ordering};
}

// Searches under ever larger mini-buckets, each for a while, with the records of those before.
Cost SearchInRounds(const Problem& problem, int seed, int64_t first_size, Cost optimum) {
  Incumbent incumbent(problem, kForbidden);
  Meter meter;
  const Context context = {problem, incumbent, meter};
  const PseudoTree tree = TreeOf(problem, seed);
  Records records;
  records.set_max_bytes(seed % 3 == 0 ? 8'000 : 1'000'000);
  for (int64_t size = first_size, work = 10'000 << seed % 8; !incumbent.closed();
       size *= 2, work *= 4) {
    MiniBuckets buckets(tree, size, meter);
    EXPECT_TRUE(buckets.Compute(INT64_MAX));
    AndOrSearch search(context, {}, tree, buckets, records);
    for (int turn = 0; turn < 10; ++turn) search.Run(meter.work() + work / 10);
    EXPECT_LE(incumbent.bound(), optimum);
  }
  return incumbent.cost();
}

TEST(AndOrSearch, FindsTheOptimumUnderAnyMiniBuckets) {
  for (int seed = 0; seed < NumSeeds(100); ++seed) {
    const Problem problem = SeededNetwork(seed, {.variables = 9});
    const Cost optimum = Optimum(problem);
    ASSERT_EQ(SearchInRounds(problem, seed, 1 << seed % 5, optimum), optimum) << seed;
  }
}

// Too large to enumerate, and large enough for records to be used and forgotten.
TEST(AndOrSearch, AgreesWithBucketElimination) {
  for (int seed = 0; seed < NumSeeds(40); ++seed) {
    const Problem problem =
        seed % 4 == 0 ? FrustratedNetwork(seed, 16, 2) : SeededNetwork(seed, {.variables = 22});
    const Cost optimum = SearchInRounds(problem, seed + 1, 1 << 24, problem.top);
    ASSERT_EQ(SearchInRounds(problem, seed, 1, optimum), optimum) << seed;
  }
}

TEST(DecompositionSearch, ProvesTheOptimumInShortTurns) {
  for (int seed = 0; seed < NumSeeds(60); ++seed) {
    const Problem problem = SeededNetwork(seed);
    Incumbent incumbent(problem, kForbidden);
    Meter meter;
    const auto method = MakeDecompositionSearch({problem, incumbent, meter});
    while (method->Run(1000)) continue;
    EXPECT_TRUE(incumbent.closed());
    ASSERT_EQ(incumbent.cost(), Optimum(problem)) << seed;
  }
}

TEST(DecompositionSearch, AgreesWithPlainAndOrSearchUnderLittleMemory) {
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    Problem problem = seed % 2 == 0 ? FrustratedNetwork(seed, 15, 4)
                                    : SeededNetwork(seed, {.variables = 20, .max_size = 4});
    problem.top = TightTop(problem);
    Incumbent incumbent(problem, kForbidden);
    Meter meter;
    // So little memory that buckets have to be split.
    const Context context = {
        .problem = problem, .incumbent = incumbent, .meter = meter, .memory_limit = 4000};
    MakeDecompositionSearch(context)->Run(INT64_MAX);
    EXPECT_TRUE(incumbent.closed());
    ASSERT_EQ(incumbent.cost(), SearchInRounds(problem, seed, 1 << 12, problem.top)) << seed;
  }
}

TEST(DecompositionSearch, TakesWideSparseTables) {
  int sparse = 0;
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    const Problem problem = SeededNetwork(seed, {.variables = 20, .max_size = 5});
    Incumbent incumbent(problem, kForbidden);
    Meter meter;
    for (const auto& table : DenseTables(problem, meter)) sparse += table == nullptr ? 1 : 0;
    MakeDecompositionSearch({problem, incumbent, meter})->Run(INT64_MAX);
    EXPECT_TRUE(incumbent.closed()) << seed;
  }
  EXPECT_GT(sparse, 0);
}

TEST(DecompositionSearch, GivesUpOnAWideNetworkAndSaysSo) {
  const Problem grid = PottsGrid(16, 30);
  Incumbent incumbent(grid, kForbidden);
  Meter meter;
  std::string notes;
  const Context context = {
      .problem = grid, .incumbent = incumbent, .meter = meter, .note = [&](const std::string& s) {
        notes += s;
      }};
  EXPECT_FALSE(MakeDecompositionSearch(context)->Run(INT64_MAX));
  EXPECT_FALSE(incumbent.closed());
  EXPECT_NE(notes.find("not used"), std::string::npos);
}

}  // namespace
}  // namespace trailbound::internal::testing
