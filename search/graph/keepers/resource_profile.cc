#include "search/graph/keepers/resource_profile.h"

#include <algorithm>

namespace trailbound::internal::graph {

void ResourceProfile::Clear() {
  steps_.assign(1, {INT64_MIN, INT64_MAX, -1});
  rooms_.resize(std::max(rooms_.size(), capacities_.size()));
  std::ranges::copy(capacities_, rooms_.begin());
}

int64_t ResourceProfile::Fit(int64_t time, int64_t duration, std::span<const Need> needs,
                             Step& step) {
  for (Step next = step; steps_[next].next >= 0; next = steps_[next].next) {
    const int64_t end = steps_[next].end;
    ++work_;
    if (end > time) {
      const int64_t* const room = &rooms_[next * capacities_.size()];
      bool fits = true;
      for (const Need& need : needs) fits &= need.demand <= room[need.resource];
      if (fits && end >= time + duration) break;
      if (fits) continue;
      time = end;
    }
    step = steps_[next].next;
  }
  return time;
}

ResourceProfile::Step ResourceProfile::SplitAt(int64_t time, Step step) {
  while (steps_[step].end <= time) step = steps_[step].next;
  if (steps_[step].time == time) return step;
  const auto added = static_cast<Step>(steps_.size());
  const size_t width = capacities_.size();
  steps_.push_back({time, steps_[step].end, steps_[step].next});
  steps_[step].end = time;
  steps_[step].next = added;
  if (rooms_.size() < steps_.size() * width) rooms_.resize(2 * steps_.size() * width);
  for (size_t r = 0; r < width; ++r) rooms_[added * width + r] = rooms_[step * width + r];
  return added;
}

ResourceProfile::Step ResourceProfile::Take(int64_t time, int64_t duration,
                                            std::span<const Need> needs, Step step) {
  const Step first = SplitAt(time, step);
  const Step last = SplitAt(time + duration, first);
  for (step = first; step != last; step = steps_[step].next) {
    for (const Need& need : needs) rooms_[step * capacities_.size() + need.resource] -= need.demand;
    ++work_;
  }
  return last;
}

}  // namespace trailbound::internal::graph
