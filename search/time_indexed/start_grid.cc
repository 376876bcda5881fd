#include "search/time_indexed/start_grid.h"

#include <numeric>

#include "search/time_indexed/work_rates.h"

namespace trailbound::internal {

StartGrid::StartGrid(const OneMachine& machine, Meter& meter)
    : machine_(machine), meter_(meter), to_go_(machine.horizon() + 1) {
  for (int t = 0; t < machine.horizon(); ++t) {
    for (int task = 0; task <= machine.idle(); ++task) {
      const Cost cost = machine.cost(task, t);
      if (cost < kForbidden) starts_.push_back({task, t, cost * machine.scale()});
    }
  }
  to_go_.back().best = 0;
  Index();
}

void StartGrid::Index() {
  first_.assign(machine_.horizon() + 2, 0);
  for (const TimedTask& step : starts_) ++first_[step.start + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  meter_.Charge(rates::kPruneStarts(starts_.size(), machine_.horizon()));
}

void StartGrid::MeasureBackwards(const TaskPrices& prices) {
  for (int t = machine_.horizon() - 1; t >= 0; --t) {
    TwoShortest paths;
    for (int i = first_[t]; i < first_[t + 1]; ++i) {
      paths.Add(LengthFrom(starts_[i], prices), TwoShortest::Key(machine_, starts_[i].task));
    }
    to_go_[t] = paths;
  }
  meter_.Charge(rates::kMeasureStarts(starts_.size(), machine_.horizon()));
}

TimedPath StartGrid::Shortest(const TaskPrices& prices) {
  MeasureBackwards(prices);
  int64_t rest = to_go_[0].best;
  if (rest == kNoPath) return {};
  TimedPath path = {.length = rest + SumOfPrices(prices)};
  for (int t = 0, last = TwoShortest::kAnonymous; t < machine_.horizon();) {
    const TimedTask* step = &starts_[first_[t]];
    while (step->task == last || LengthFrom(*step, prices) != rest) ++step;
    if (step->task != machine_.idle()) path.steps.push_back(*step);
    rest -= step->cost - prices[step->task];
    t += machine_.duration(step->task);
    last = TwoShortest::Key(machine_, step->task);
  }
  return path;
}

void StartGrid::Prune(const TaskPrices& prices, int64_t limit) {
  MeasureBackwards(prices);
  std::vector<TwoShortest> so_far(machine_.horizon() + 1);
  so_far[0].best = SumOfPrices(prices);
  size_t kept = 0;
  for (const TimedTask step : starts_) {
    const int64_t before = so_far[step.start].Without(step.task);
    if (before + LengthFrom(step, prices) > limit) continue;
    so_far[step.start + machine_.duration(step.task)].Add(before + step.cost - prices[step.task],
                                                          TwoShortest::Key(machine_, step.task));
    starts_[kept++] = step;
  }
  starts_.resize(kept);
  Index();
}

}  // namespace trailbound::internal
