#include "tests/harness/workloads.h"

#include <cstdint>
#include <numeric>
#include <vector>

#include "model/builders.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {

Problem Shifts(int seed) {
  constexpr int kWorkers = 12;
  constexpr int kDays = 14;
  Random random(seed);
  Problem problem;
  problem.variables.assign(kWorkers * kDays, {.size = 3});
  const auto line = [&](int first, int step, int count) {
    std::vector<VarId> scope(count);
    for (int i = 0; i < count; ++i) scope[i] = first + i * step;
    return build::ScopeOf(problem, scope);
  };
  for (int w = 0; w < kWorkers; ++w) {
    const build::Scope row = line(w * kDays, 1, kDays);
    problem.functions.push_back(*build::Sequence(row, 4, {1, 2}, {2, 3}, kForbidden));
    problem.functions.push_back(*build::Sequence(row, 3, {2}, {0, 1}, kForbidden));
    problem.functions.push_back(*build::Sequence(row, kDays, {1, 2}, {8, 9}, kForbidden));
  }
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    problem.functions.push_back(TableFunction(
        {x},
        Table::Dense({3}, {random.Between(0, 9), random.Between(0, 9), random.Between(0, 9)})));
  }
  for (int day = 0; day < kDays; ++day) {
    const build::Scope column = line(day, kDays, kWorkers);
    problem.functions.push_back(*build::Sequence(column, kWorkers, {1}, {4, 5}, 20));
    problem.functions.push_back(*build::Sequence(column, kWorkers, {2}, {3, 3}, 20));
  }
  return problem;
}

Problem EarlyAndLateJobs(int count, int longest) {
  Random random(1);
  std::vector<int64_t> durations(count);
  for (int64_t& duration : durations) duration = random.Between(1, longest);
  const int horizon = std::accumulate(durations.begin(), durations.end(), int64_t{40});
  Problem problem;
  std::vector<VarId> jobs;
  for (VarId x = 0; x < count; ++x) {
    problem.variables.push_back({.size = horizon});
    const int due = random.Between(horizon / 4, horizon / 2);
    problem.functions.push_back(*build::Sum(build::ScopeOf(problem, {x}), {1}, {due, due},
                                            {.weight = random.Between(1, 9)}));
    jobs.push_back(x);
  }
  problem.functions.push_back(
      *build::Disjunctive(build::ScopeOf(problem, jobs), durations, kForbidden));
  return problem;
}

}  // namespace trailbound::internal
