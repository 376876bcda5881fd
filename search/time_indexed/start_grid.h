// The paths in which no task follows itself. It stores no arcs, so a pass costs one step a start.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_START_GRID_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_START_GRID_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/paths.h"

namespace trailbound::internal {

class StartGrid final : public PathSet {
 public:
  // Both outlive this.
  StartGrid(const OneMachine& machine, Meter& meter);

  TimedPath Shortest(const TaskPrices& prices) override;
  void Prune(const TaskPrices& prices, int64_t limit) override;

  // In order of time. Those at time t are from first(t) to first(t + 1).
  const std::vector<TimedTask>& starts() const { return starts_; }
  int first(int time) const { return first_[time]; }
  // From the start of `step` to the horizon, at the prices of the last call.
  int64_t LengthFrom(const TimedTask& step, const TaskPrices& prices) const {
    const int64_t rest = to_go_[step.start + machine_.duration(step.task)].Without(step.task);
    return rest == kNoPath ? kNoPath : rest + step.cost - prices[step.task];
  }

  friend void Fields(Wire& wire, StartGrid& grid) { wire(grid.starts_, grid.first_); }

 private:
  void Index();
  void MeasureBackwards(const TaskPrices& prices);

  const OneMachine& machine_;
  Meter& meter_;
  std::vector<TimedTask> starts_;
  std::vector<int> first_;
  std::vector<TwoShortest> to_go_;  // By time.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_START_GRID_H_
