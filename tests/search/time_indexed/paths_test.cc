#include "search/time_indexed/paths.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/sequence_graph.h"
#include "search/time_indexed/start_grid.h"
#include "search/time_indexed/sublimation.h"
#include "tests/harness/random_parameters.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

using Jobs = std::vector<OneMachine::Job>;

// Lateness, earliness too, or noise; sometimes with windows and holes. Small numbers make many
// ties, and large ones leave a gap for the later stages.
Jobs RandomJobs(Random& random, int count, int largest) {
  Jobs jobs(count);
  int horizon = random.OneIn(2) ? 0 : random.Between(1, 12);
  for (OneMachine::Job& job : jobs) horizon += job.duration = random.Between(1, largest);
  const int kind = random.Between(0, 2);
  const bool has_windows = random.OneIn(2);
  for (OneMachine::Job& job : jobs) {
    const int due = random.Between(0, horizon);
    const int late = random.Between(0, largest);
    const int early = kind == 0 ? 0 : random.Between(0, largest);
    const int release = has_windows ? random.Between(0, horizon / 4) : 0;
    const int deadline = horizon - (has_windows ? random.Between(0, horizon / 4) : 0);
    for (int t = 0; t + job.duration <= deadline; ++t) {
      const Cost cost = kind == 2 ? random.Between(0, largest * largest)
                                  : std::max(late * (t - due), early * (due - t));
      job.costs.push_back(t < release || (has_windows && random.OneIn(9)) ? kForbidden : cost);
    }
  }
  return jobs;
}

// Over every set of jobs and every time by which they are done.
Cost OptimumOverSubsets(const Jobs& jobs) {
  size_t horizon = 0;
  for (const OneMachine::Job& job : jobs) {
    horizon = std::max(horizon, job.costs.size() + job.duration);
  }
  std::vector<std::vector<Cost>> least(1 << jobs.size(), std::vector(horizon + 1, kForbidden));
  least[0][0] = 0;
  for (size_t set = 0; set < least.size(); ++set) {
    for (size_t t = 0; t < horizon; ++t) {
      Lower(least[set][t + 1], least[set][t]);
      for (size_t j = 0; j < jobs.size(); ++j) {
        if ((set >> j & 1) != 0 || t >= jobs[j].costs.size()) continue;
        Lower(least[set | 1 << j][t + jobs[j].duration], least[set][t] + jobs[j].costs[t]);
      }
    }
  }
  return least.back().back();
}

Cost CostOfStarts(const Jobs& jobs, const std::vector<int>& starts) {
  if (starts.empty()) return kForbidden;
  Cost total = 0;
  for (size_t j = 0; j < jobs.size(); ++j) {
    total += jobs[j].costs.at(starts[j]);
    for (size_t k = 0; k < j; ++k) {
      EXPECT_TRUE(starts[j] >= starts[k] + jobs[k].duration ||
                  starts[k] >= starts[j] + jobs[j].duration);
    }
  }
  return total;
}

TaskPrices GarbagePrices(Random& random, const OneMachine& machine) {
  const int64_t unit = random.OneIn(4) ? machine.max_price() / 100 : machine.scale() / 7;
  TaskPrices prices(machine.num_tasks() + 1);
  for (int j = 0; j < machine.num_tasks(); ++j) prices[j] = unit * random.Between(-100, 100);
  return prices;
}

TEST(TimedPaths, KeepAnOptimumThroughEveryStageAtAnyPrices) {
  int feasible = 0;
  for (int seed = 0; seed < NumSeeds(600); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Jobs jobs = RandomJobs(random, random.Between(2, 7), random.Between(2, 6));
    const Cost optimum = OptimumOverSubsets(jobs);
    if (optimum == kForbidden) continue;
    ++feasible;
    const OneMachine machine(jobs);
    const int64_t exact = optimum * machine.scale();
    const int64_t limit = exact + seed % 2 * 5 * machine.scale();
    const auto garbage = [&] { return GarbagePrices(random, machine); };
    const auto prune_and_bound = [&](PathSet& paths) {
      for (int round = 0; round < 3; ++round) {
        EXPECT_LE(paths.Shortest(garbage()).length, exact);
        paths.Prune(garbage(), limit);
      }
    };
    Meter meter;
    StartGrid grid(machine, meter);
    prune_and_bound(grid);
    auto graph = SequenceGraph::Link(machine, meter, grid, garbage(), limit, INT64_MAX);
    for (const int task : random.Sample(machine.num_tasks(), machine.num_tasks())) {
      prune_and_bound(*graph);
      graph = graph->Sublimated(task, garbage(), limit, INT64_MAX);
    }
    const TimedPath path = graph->Shortest(garbage());
    ASSERT_EQ(path.length, exact);
    ASSERT_EQ(path.steps.size(), jobs.size());
  }
  EXPECT_GT(feasible, NumSeeds(300));
}

TEST(TimedPaths, APriceTemptsTheGridButNotTheGraph) {
  // At this price, a path would run task 0 all the time if it could.
  const OneMachine machine(Jobs(6, {.costs = std::vector<Cost>(6)}));
  const TaskPrices prices = {100, 0, 0, 0, 0, 0, 0};
  Meter meter;
  StartGrid grid(machine, meter);
  EXPECT_EQ(grid.Shortest(prices).length, 100 - 3 * 100);
  // Among equal tasks, only their own order is undominated.
  const auto graph = SequenceGraph::Link(machine, meter, grid, prices, 0, INT64_MAX);
  EXPECT_EQ(graph->Shortest(prices).length, 0);
}

// Smith's rule: by weight over length, and at the right prices nothing relaxed does better.
TEST(Orders, ReachTheOptimumOfWeightedStartsAndPricesThatNearlyProveIt) {
  for (int seed = 0; seed < NumSeeds(20); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Jobs jobs(7);
    for (OneMachine::Job& job : jobs) {
      job.duration = random.Between(2, 6);
      const Cost weight = random.Between(1, 9);
      for (int start = 0; start < 42; ++start) job.costs.push_back(weight * start);
    }
    const OneMachine machine(jobs);
    Meter meter;
    const MachineSchedule schedule =
        ScheduleFrom(PathBlend(machine).Order(), machine, 1'000'000, meter);
    ASSERT_EQ(schedule.cost, OptimumOverSubsets(jobs));
    ASSERT_EQ(schedule.cost, CostOfStarts(jobs, schedule.starts));
    const TimedPath path =
        StartGrid(machine, meter).Shortest(PricesAround(schedule, machine, meter));
    EXPECT_GT(path.length, schedule.cost * machine.scale() * 9 / 10);
  }
}

TEST(Sublimation, SolvesAMachineOrStopsBelowItsOptimumWhenNoGraphFits) {
  int gave_up = 0;
  for (int seed = 0; seed < NumSeeds(300); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Jobs jobs = RandomJobs(random, random.Between(5, 9), 14);
    const OneMachine machine(jobs);
    const Cost optimum = std::min(OptimumOverSubsets(jobs), machine.top());
    const bool is_cramped = seed % 4 < 2;
    Meter meter;
    if (seed % 2 == 0) meter.Configure(RandomParameters(seed));
    Sublimation solver(machine, meter, is_cramped ? random.Between(0, 2000) : INT64_MAX);
    while (!solver.done()) {
      solver.Step();
      ASSERT_LE(solver.bound(), optimum);
      ASSERT_EQ(solver.schedule().cost, CostOfStarts(jobs, solver.schedule().starts));
    }
    gave_up += solver.bound() < optimum ? 1 : 0;
    if (is_cramped) continue;
    ASSERT_EQ(solver.bound(), optimum);
    ASSERT_EQ(std::min(solver.schedule().cost, machine.top()), optimum);
  }
  EXPECT_GT(gave_up, 0);
}

}  // namespace
}  // namespace trailbound::internal
