// Makes an order of the tasks out of shortest paths, none of which need be a schedule.
//
// Near the best prices, the recent paths average to a fractional schedule that is nearly optimal.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_PATH_BLEND_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_PATH_BLEND_H_

#include <algorithm>
#include <numeric>
#include <vector>

#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/paths.h"

namespace trailbound::internal {

class PathBlend {
 public:
  // The machine outlives this.
  explicit PathBlend(const OneMachine& machine)
      : machine_(machine), weights_(machine.num_tasks()), means_(machine.num_tasks()) {}

  void Add(const TimedPath& path) {
    constexpr double kFading = 0.95;
    for (double& weight : weights_) weight *= kFading;
    for (const TimedTask& step : path.steps) {
      const double midpoint = step.start + 0.5 * machine_.duration(step.task);
      means_[step.task] += (midpoint - means_[step.task]) / ++weights_[step.task];
    }
  }

  // By their mean times; before any path, the machine's own order.
  std::vector<int> Order() const {
    std::vector<int> order(means_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int task) { return means_[task]; });
    return order;
  }

  friend void Fields(Wire& wire, PathBlend& blend) { wire(blend.weights_, blend.means_); }

 private:
  const OneMachine& machine_;
  std::vector<double> weights_;
  std::vector<double> means_;  // Of each task's midpoint.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_PATH_BLEND_H_
