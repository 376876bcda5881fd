#include <gtest/gtest.h>

#include <memory>
#include <new>
#include <vector>

#include "base/memory_budget.h"
#include "search/parallel/solve.h"
#include "search/presolve/normalize.h"
#include "search/run/schedule.h"
#include "search/solve.h"
#include "search/tree/searcher.h"
#include "tests/harness/random_problem.h"
#include "tests/harness/seeds.h"

namespace trailbound::internal {
namespace {

// Takes a megabyte for each million units of work, and tells nobody.
class Hoarder final : public Method {
 public:
  Hoarder(Meter& meter, int& megabytes) : meter_(meter), megabytes_(megabytes) {}

  bool Run(int64_t /*work*/) override {
    while (megabytes_ < 400 && !meter_.Stopped()) {
      blocks_.emplace_back(1 << 20, 1);
      meter_.Charge(1'000'000);
      ++megabytes_;
    }
    return megabytes_ < 400;
  }

 private:
  Meter& meter_;
  int& megabytes_;
  std::vector<std::vector<char>> blocks_;
};

TEST(Memory, AMethodThatOutgrowsTheLimitIsLeftOutAndTheOthersGoOn) {
  if (UnderAddressSanitizer()) GTEST_SKIP() << "AddressSanitizer keeps freed memory";
  const Problem problem = Normalize(MiddlingProblem(0));
  Incumbent incumbent(problem, kForbidden);
  MemoryBudget memory(60 << 20);
  Meter meter;
  meter.Configure({}, &memory);
  const Context context = {problem, incumbent, meter};
  int megabytes = 0;
  Schedule schedule(context);
  schedule.Add(
      {.offer = {true}, .make = [&] { return std::make_unique<Hoarder>(meter, megabytes); }});
  schedule.Add(
      {.offer = {true}, .make = [&]() -> std::unique_ptr<Method> { throw std::bad_alloc(); }});
  schedule.Add({.offer = {true}, .make = [&] { return MakeBranchAndBound(context, {}, {}); }});
  schedule.Run(INT64_MAX);
  EXPECT_GT(megabytes, 30);
  EXPECT_LT(megabytes, 100);
  EXPECT_TRUE(memory.ran_out());
  EXPECT_TRUE(incumbent.closed());
  EXPECT_EQ(incumbent.cost(), Solve(problem, {}).cost);
}

// Every allocation is a place where memory can run out. A callback stands in for one.
TEST(Memory, RunningOutKeepsTheBestSolutionAndATrueBound) {
  const Problem problem = MiddlingProblem(1);
  const Cost optimum = Solve(problem, {}).cost;
  for (int threads = 1; threads <= 2; ++threads) {
    for (int spared = 0; spared < 6; ++spared) {
      int calls = 0;
      const auto fail = [&](const auto&...) {
        if (calls++ == spared) throw std::bad_alloc();
      };
      Options options = {.strategy = Strategy::kBestFirst, .threads = threads};
      options.start = Assignment(problem.variables.size());
      const Observer observer = {.on_solution = fail};
      // On threads, the start is offered before any search.
      if (threads > 1 && spared == 0) continue;
      const Outcome outcome = threads == 1 ? Solve(problem, options, observer)
                                           : SolveShared(problem, options, observer, "").value();
      EXPECT_EQ(outcome.out_of_memory, calls > spared);
      EXPECT_TRUE(outcome.solution.has_value());
      EXPECT_LE(outcome.bound, optimum);
      EXPECT_GE(outcome.cost, optimum);
    }
  }
}

}  // namespace
}  // namespace trailbound::internal
