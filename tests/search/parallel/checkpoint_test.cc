#include <gtest/gtest.h>
#include <zlib.h>

#include <cstdio>
#include <set>

#include "formats/io.h"
#include "formats/keywords/oracles.h"
#include "search/parallel/checkpoint/file.h"
#include "search/parallel/checkpoint/fingerprint.h"
#include "search/solve.h"
#include "tests/harness/random_problem.h"
#include "tests/search/parallel/fixtures.h"

namespace trailbound::internal {
namespace {

std::string BytesOf(const std::string& path) {
  std::string bytes;
  std::FILE* const file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) return "no such file";
  for (int byte = 0; (byte = std::fgetc(file)) != EOF;) bytes.push_back(static_cast<char>(byte));
  std::fclose(file);
  return bytes;
}

uint64_t FingerprintOf(const Problem& problem) { return StatedFingerprint(problem); }

class Checkpoints : public testing::Test {
 protected:
  Checkpoints() {
    std::remove(path_.c_str());
    std::remove((path_ + ".v1").c_str());
  }

  SharedOutcome Resume(const Problem& problem, const Options& options,
                       const Observer& observer = {}) {
    const auto outcome = SolveShared(problem, options, observer, path_);
    EXPECT_TRUE(outcome.ok()) << outcome.status().message();
    return outcome.value_or(SharedOutcome());
  }

  void Put(const std::string& bytes) {
    std::FILE* const file = std::fopen(path_.c_str(), "wb");
    std::fwrite(bytes.data(), 1, bytes.size(), file);
    std::fclose(file);
  }

  // Also checks that the file is left as it was.
  std::string Refusal(const Problem& problem, const std::string& bytes) {
    Put(bytes);
    const std::string message(SolveShared(problem, {}, {}, path_).status().message());
    EXPECT_EQ(BytesOf(path_), bytes);
    return message.substr(std::min(message.size(), path_.size() + 2));
  }

  const std::string path_ = testing::TempDir() + "solve.checkpoint";
};

// No run has the nodes to finish by itself, so the proof ends only if each goes on from the last.
TEST_F(Checkpoints, ShortRunsOnAnyNumberOfWorkersAddUpToAProof) {
  for (int seed = 0; seed < NumSeeds(4); ++seed) {
    std::remove(path_.c_str());
    const Problem problem = DenseParts(seed, 11, 1 + seed % 2);
    Options options = {.strategy = seed % 4 < 2 ? Strategy::kBestFirst : Strategy::kDepthFirst};
    const Outcome whole = Solve(problem, options);
    options.node_limit = whole.nodes / 8;
    Progress last;
    int runs = 0;
    int64_t nodes = 0;  // Of the runs that take turns by counted work, which load cannot change.
    for (; last.bound < last.cost; ++runs) {
      ASSERT_LT(nodes, 8 * whole.nodes) << "seed " << seed;
      options.threads = 1 + runs % 3;
      const bool has_client = runs % 4 == 3;
      const Observer watchdog = Watchdog(whole.cost);
      const auto now =
          has_client ? SolveWithClients(problem, options, {{&problem, options}}, watchdog, path_)
                     : SolveShared(problem, options, watchdog, path_, nullptr, /*repeatable=*/true);
      ASSERT_TRUE(now.ok());
      nodes += has_client ? 0 : std::max(now->nodes, options.node_limit);
      EXPECT_LE(now->cost, last.cost);
      EXPECT_GE(now->bound, last.bound);
      last = *now;
    }
    EXPECT_GT(runs, 1);
    EXPECT_EQ(last.cost, whole.cost) << "seed " << seed;
    const SharedOutcome again = Resume(problem, options);
    EXPECT_TRUE(again.proved);
    EXPECT_EQ(again.nodes, 0);
  }
}

TEST_F(Checkpoints, OneThreadRepeatsItself) {
  const Problem problem = DenseParts(0, 14);
  std::set<std::string> files;
  for (int i = 0; i < 2; ++i) {
    std::remove(path_.c_str());
    Resume(problem, {.node_limit = 400});
    Resume(problem, {.node_limit = 400});
    files.insert(BytesOf(path_));
  }
  EXPECT_EQ(files.size(), 1);
}

TEST_F(Checkpoints, OtherPreprocessingKeepsTheSolutionAndTheBound) {
  const Problem problem = DenseParts(2, 11);
  const Outcome first = Resume(problem, {.strategy = Strategy::kBestFirst, .node_limit = 30});
  ASSERT_FALSE(first.proved);
  const Outcome second = Resume(problem, {.osac = true, .time_limit = 0});
  EXPECT_EQ(second.solution, first.solution);
  EXPECT_EQ(second.bound, first.bound);
  const Outcome third = Resume(problem, {.osac = true});
  EXPECT_TRUE(third.proved);
  EXPECT_EQ(third.cost, Solve(problem, {}).cost);
}

TEST_F(Checkpoints, AnotherUpperBoundLosesNothing) {
  const Problem problem = DenseParts(2, 10);
  const Cost optimum = Solve(problem, {}).cost;
  for (const int64_t nodes : {int64_t{20}, INT64_MAX}) {
    std::remove(path_.c_str());
    EXPECT_FALSE(Resume(problem, {.upper_bound = optimum - 1, .node_limit = nodes}).solution);
    EXPECT_EQ(Resume(problem, {}).cost, optimum);
    EXPECT_FALSE(Resume(problem, {.upper_bound = optimum}).solution);
    EXPECT_EQ(Resume(problem, {.time_limit = 0}).cost, optimum);
  }
}

TEST_F(Checkpoints, AnotherTopKeepsWhatStillHolds) {
  Problem problem = DenseParts(2, 10);
  const Cost optimum = Solve(problem, {}).cost;
  problem.top = optimum;
  EXPECT_FALSE(Resume(problem, {}).solution);
  problem.top = optimum + 5;
  const Outcome held = Resume(problem, {.time_limit = 0});
  EXPECT_EQ(held.bound, optimum);
  EXPECT_FALSE(held.proved);
  EXPECT_EQ(Resume(problem, {}).cost, optimum);
}

TEST_F(Checkpoints, ADamagedOrForeignOneIsRefusedAndLeftAlone) {
  const Problem problem = DenseParts(0, 9);
  Resume(problem, {.strategy = Strategy::kBestFirst, .node_limit = 4});
  const std::string good = BytesOf(path_);
  for (size_t i = 0; i < good.size(); ++i) {
    std::string flipped = good;
    flipped[i] = static_cast<char>(flipped[i] ^ 1 << i % 8);
    EXPECT_NE(Refusal(problem, flipped), "") << "byte " << i;
    EXPECT_NE(Refusal(problem, good.substr(0, i)), "") << "length " << i;
  }
  EXPECT_EQ(Refusal(DenseParts(1, 9), good), "the checkpoint is of another model");

  const auto sealed = [](std::string bytes) {
    const uLong crc = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    for (int i = 0; i < 4; ++i) bytes.push_back(static_cast<char>(crc >> 8 * i));
    return bytes;
  };
  EXPECT_EQ(Refusal(problem, sealed("trailbound checkpoint 3\n")),
            "the checkpoint is from a later trailbound");
  EXPECT_EQ(Refusal(problem, sealed("trailbound checkpoint 1\n\2\2\2\2\xfe\xff\xff\xff\x7f")),
            "the checkpoint is damaged: its contents make no sense");
}

TEST_F(Checkpoints, APathThatCannotBeWrittenFailsAtOnce) {
  EXPECT_FALSE(SolveShared(DenseParts(0, 40), {}, {}, path_ + "/in/no/folder").ok());
  EXPECT_FALSE(SolveShared(DenseParts(0, 40), {}, {}, testing::TempDir()).ok());
}

// Users keep their checkpoints, so this file is never made again.
TEST_F(Checkpoints, VersionOneStillOpens) {
  const auto read = ReadIntegerProblem("tests/search/parallel/version-1.wcsp", "wcsp");
  ASSERT_TRUE(read.ok());
  const Problem* const problem = &read->problem;
  Put(BytesOf("tests/search/parallel/version-1.checkpoint"));
  const Outcome first = Resume(*problem, {.time_limit = 0});
  EXPECT_EQ(first.cost, 48);
  EXPECT_EQ(first.bound, 45);
  EXPECT_EQ(BytesOf(path_ + ".v1"), BytesOf("tests/search/parallel/version-1.checkpoint"));
  const Outcome last = Resume(*problem, {.strategy = Strategy::kPlain});
  EXPECT_TRUE(last.proved);
  EXPECT_EQ(last.cost, Solve(*problem, {}).cost);
}

TEST(Fingerprints, TellEveryFormApartAndNeverChange) {
  struct Sum final : Oracle {
    Cost Evaluate(Tuple tuple) const override { return tuple[0] + tuple[1]; }
  };
  const std::vector<Form> forms = {Extension{Table::Dense({2, 2}, {1, 2, 3, 4})},
                                   Extension{Table::Dense({2, 2}, {1, 3, 2, 4})},
                                   Cardinality{{{1, 0, 1, 2, 3}}, 4},
                                   CardinalityVar{{{1, 0, 1, 2, 3}}, 4},
                                   Same{4},
                                   DistinctCount{1, 2, 3},
                                   Automaton{{0}, {1}, {{0, 1, 0, 2}}, 3, 4},
                                   Grammar{1, 0, {{0, 1, 2}}, {{0, 0, 0, 3}}, 4},
                                   Extremum{true, {{1, 2}, {3, 4}}},
                                   LinearRows{{{{{0, 1, 2}}, 3, 4, 5, 6, Row::Shape::kStep}}},
                                   Opaque{std::make_shared<Disjunction>()},
                                   Opaque{std::make_shared<SpanningTree>()},
                                   Opaque{std::make_shared<NestedNetwork>()},
                                   Opaque{std::make_shared<Sum>()}};
  std::set<uint64_t> seen;
  uint64_t total = 0;
  for (const Form& form : forms) {
    const Problem problem = {.variables = {{2}, {2}}, .functions = {{{0, 1}, form}}};
    EXPECT_TRUE(seen.insert(FingerprintOf(problem)).second);
    total += FingerprintOf(problem);
  }
  EXPECT_EQ(total, 17941003580076942742U);
}

TEST(Fingerprints, IgnoreNamesAndHowATableIsStored) {
  const auto sparse = Table::Sparse({9, 9}, 5, {1, 2, 8, 0}, {7, 0});
  ASSERT_FALSE(sparse->is_dense());
  const Problem one = {.variables = {{9}, {9}}, .functions = {TableFunction({0, 1}, sparse)}};
  Problem other = {.name = "other", .variables = {{9, "x"}, {9, "y"}}};
  other.functions = {TableFunction({0, 1}, Table::Dense({9, 9}, sparse->DenseCosts()))};
  EXPECT_EQ(FingerprintOf(one), FingerprintOf(other));
  other.functions[0].scope = {1, 0};
  EXPECT_NE(FingerprintOf(one), FingerprintOf(other));
}

}  // namespace
}  // namespace trailbound::internal
