#include "propagators/learning/scheduling/profile.h"

#include <algorithm>

namespace trailbound::internal::learning {

void Profile::Build(const Bounds& bounds, std::span<const Activity> activities) {
  parts_.clear();
  changes_.clear();
  for (const Activity& activity : activities) {
    Part& part =
        parts_.emplace_back(Part{activity.start.Upper(bounds), activity.end.Lower(bounds)});
    if (part.begin >= part.end || !bounds.IsTrue(activity.present)) continue;
    part.height = activity.demand.Lower(bounds);
    changes_.emplace_back(part.begin, part.height);
    changes_.emplace_back(part.end, -part.height);
  }
  std::ranges::sort(changes_, {}, &std::pair<int64_t, int64_t>::first);
  steps_.assign(1, {INT64_MIN, 0});
  for (const auto& [time, change] : changes_) {
    if (time != steps_.back().time) steps_.push_back({time, steps_.back().load});
    steps_.back().load += change;
  }
}

size_t Profile::StepAt(int64_t time) const {
  return std::ranges::upper_bound(steps_, time, {}, &Step::time) - steps_.begin() - 1;
}

}  // namespace trailbound::internal::learning
