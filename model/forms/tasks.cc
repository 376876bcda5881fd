#include "model/forms/tasks.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {
namespace {

using TimedAmount = std::pair<int64_t, int64_t>;

// Each step is a time, and how the load changes.
Cost LoadAbove(int64_t capacity, std::vector<TimedAmount>& steps) {
  std::sort(steps.begin(), steps.end());
  Cost overload = 0;
  Wide load = 0;
  for (size_t k = 0; k + 1 < steps.size(); ++k) {
    load += steps[k].second;
    if (load <= capacity) continue;
    const Cost excess = Saturate(load - capacity);
    overload = Saturate(overload + Wide{excess} * (steps[k + 1].first - steps[k].first));
  }
  return overload;
}

// How far each task starts before the earlier ones end. Each span is a start and a duration.
Cost EarlyStarts(std::vector<TimedAmount>& spans) {
  std::sort(spans.begin(), spans.end());
  Cost total = 0;
  int64_t end = INT64_MIN;
  for (const auto& [start, duration] : spans) {
    if (start < end) total = SaturatingAdd(total, end - start);
    end = std::max(end, start + duration);
  }
  return total;
}

}  // namespace

Cost TaskSet::Violation(const Arguments& arguments) const {
  const bool shared = limit == Limit::kCapacity;
  const int64_t room = shared ? capacity.In(arguments) : 1;
  Cost negatives = room < 0 ? 1 : 0;
  std::vector<TimedAmount> timed;
  for (const Task& task : tasks) {
    if (!task.present.In(arguments)) continue;
    const int64_t start = task.start.In(arguments);
    const int64_t duration = task.duration.In(arguments);
    const int64_t demand = shared ? task.demand.In(arguments) : 1;
    if (duration < 0 || demand < 0) {
      ++negatives;
    } else if (shared) {
      timed.insert(timed.end(), {{start, demand}, {start + duration, -demand}});
    } else if (duration > 0 || limit == Limit::kStrictNoOverlap) {
      timed.emplace_back(start, duration);
    }
  }
  return SaturatingAdd(negatives, shared ? LoadAbove(room, timed) : EarlyStarts(timed));
}

void TaskSet::Validate(FormChecker& check) const {
  enforcement.Validate(check);
  capacity.Validate(check);
  for (const Task& task : tasks) {
    for (const Operand& operand : {task.start, task.duration, task.demand}) operand.Validate(check);
    task.present.Validate(check);
  }
}

}  // namespace trailbound::internal
