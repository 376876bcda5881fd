// A task, as the scheduling constraints see it.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ACTIVITY_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ACTIVITY_H_

#include <algorithm>
#include <vector>

#include "engine/learning/solver.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

// While it is present, end = start + duration, and neither the duration nor the demand is negative.
struct Activity {
  Shifted start;
  Shifted end;
  Shifted duration;
  Shifted demand = {kZero, 1};
  Literal present = kTrue;

  // With time running backwards, so that one algorithm moves both ends.
  Activity Mirrored() const { return {-end, -start, duration, demand, present}; }

  // That it is present and lasts as long as it now must.
  void ExplainLength(const Bounds& bounds, std::vector<Literal>& reason) const {
    Append(bounds, present, reason);
    Append(bounds, bounds.Floor(duration.view), reason);
  }
  // That it is present and demands as much as it now must.
  void ExplainHeight(const Bounds& bounds, std::vector<Literal>& reason) const {
    Append(bounds, present, reason);
    Append(bounds, bounds.Floor(demand.view), reason);
  }
  void Watch(Solver& solver, const Constraint& constraint) const {
    for (const View view : {start.view, -end.view, duration.view, demand.view, present.view}) {
      solver.Watch(view, constraint);
    }
    if (start.view == end.view) return;
    solver.Watch(-start.view, constraint);
    solver.Watch(end.view, constraint);
  }

 private:
  static void Append(const Bounds& bounds, Literal literal, std::vector<Literal>& reason) {
    if (!bounds.IsRootTrue(literal)) reason.push_back(literal);
  }
};

inline std::vector<Activity> Mirrored(std::vector<Activity> activities) {
  for (Activity& activity : activities) activity = activity.Mirrored();
  return activities;
}

// Quick on what is nearly sorted already, as tasks are from one run to the next.
template <typename Item, typename Key>
void SortAgain(std::vector<Item>& items, Key key) {
  int64_t moves_left = 8 * std::ssize(items);
  for (size_t i = 1; i < items.size() && moves_left >= 0; ++i) {
    for (size_t k = i; k > 0 && key(items[k]) < key(items[k - 1]); --k, --moves_left) {
      std::swap(items[k], items[k - 1]);
    }
  }
  if (moves_left < 0) std::ranges::stable_sort(items, {}, key);
}

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ACTIVITY_H_
