#include "propagators/learning/scheduling/energy_rows.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {
namespace {

struct TimeWindow {
  friend auto operator<=>(const TimeWindow&, const TimeWindow&) = default;

  int64_t begin = 0;
  int64_t end = 0;
};

// The least that a task spends in the window if it is present: as early, or as late, as it can be.
Wide EnergyWithin(const Bounds& bounds, const Activity& activity, TimeWindow window) {
  const int64_t length = activity.duration.Lower(bounds);
  const int64_t time = std::min({length, window.end - window.begin,
                                 activity.start.Lower(bounds) + length - window.begin,
                                 window.end - activity.start.Upper(bounds)});
  return Wide{std::max<int64_t>(time, 0)} * std::max<int64_t>(activity.demand.Lower(bounds), 0);
}

// At most so many, evenly spread.
std::vector<int64_t> SomeOf(const std::set<int64_t>& times) {
  constexpr size_t kMostTimes = 24;
  const std::vector<int64_t> all(times.begin(), times.end());
  const size_t count = std::min(all.size(), kMostTimes);
  std::vector<int64_t> some;
  some.reserve(count);
  for (size_t k = 0; k < count; ++k)
    some.push_back(all[k * (all.size() - 1) / std::max<size_t>(count - 1, 1)]);
  return some;
}

}  // namespace

// Each release and each deadline brings the one window of its own that is most overloaded.
void AddEnergyRows(Solver& solver, std::span<const Activity> activities, int64_t capacity) {
  constexpr int64_t kWorkPerTask = 10;
  constexpr int64_t kFewestOptional = 3;
  const Bounds& bounds = solver.bounds();
  std::set<int64_t> releases;
  std::set<int64_t> deadlines;
  int64_t optional = 0;
  for (const Activity& activity : activities) {
    if (bounds.IsFixed(activity.present.view)) continue;
    releases.insert(activity.start.Lower(bounds));
    deadlines.insert(activity.end.Upper(bounds));
    ++optional;
  }
  if (optional < kFewestOptional || capacity <= 0) return;
  std::map<std::pair<int64_t, bool>, std::pair<double, TimeWindow>> worst;  // By either end.
  for (const int64_t begin : SomeOf(releases)) {
    for (const int64_t end : SomeOf(deadlines)) {
      if (end <= begin || solver.interrupted()) continue;
      solver.meter().Charge(kWorkPerTask * std::ssize(activities));
      const Wide room = Wide{capacity} * (end - begin);
      Wide energy = 0;
      for (const Activity& activity : activities) {
        if (!bounds.IsFalse(activity.present))
          energy += EnergyWithin(bounds, activity, {begin, end});
      }
      if (energy <= room || energy > kMaxBound) continue;
      const std::pair overload(static_cast<double>(energy) / static_cast<double>(room),
                               TimeWindow{begin, end});
      for (auto* const known : {&worst[{begin, false}], &worst[{end, true}]})
        *known = std::max(*known, overload);
    }
  }
  std::set<TimeWindow> windows;
  for (const auto& [time, overload] : worst) windows.insert(overload.second);
  for (const TimeWindow window : windows) {
    LinearSum energy;
    for (const Activity& activity : activities) {
      if (bounds.IsFalse(activity.present)) continue;
      energy.Add(activity.present, static_cast<int64_t>(std::min<Wide>(
                                       EnergyWithin(bounds, activity, window), kMaxBound)));
    }
    AddAtMost(solver, std::move(energy), Wide{capacity} * (window.end - window.begin));
  }
}

}  // namespace trailbound::internal::learning
