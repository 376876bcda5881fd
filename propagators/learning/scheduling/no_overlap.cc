#include "propagators/learning/scheduling/no_overlap.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/learning/constraint.h"
#include "engine/learning/tuning.h"
#include "propagators/learning/integer/back_off.h"
#include "propagators/learning/integer/linear.h"
#include "propagators/learning/scheduling/cumulative.h"

namespace trailbound::internal::learning {
namespace {

// Raises starts, and rules out optional tasks. In quadratic time, which beats the trees up to about
// a hundred tasks.
class EdgeFinder final : public Constraint {
 public:
  EdgeFinder(std::vector<Activity> activities, int64_t patience)
      : activities_(std::move(activities)), back_off_(patience) {
    for (const Activity& activity : activities_) windows_.push_back({&activity});
  }

  const char* kind() const override { return "learning.edge_finding"; }
  Speed speed() const override { return kSlowest; }

  void Attach(Solver& solver) override {
    for (const Activity& activity : activities_) activity.Watch(solver, *this);
  }

  bool Propagate(Solver& solver) override {
    if (solver.level() > 0 && back_off_.Skip()) return true;
    Bounds& bounds = solver.bounds();
    solver.meter().Charge(std::ssize(windows_) * (20 + 2 * std::ssize(windows_)));
    for (Window& window : windows_) {
      const Activity& activity = *window.activity;
      window.release = activity.start.Lower(bounds);
      window.length = activity.duration.Lower(bounds);
      const bool counts = window.length > 0 && bounds.IsTrue(activity.present);
      window.deadline = counts ? activity.end.Upper(bounds) : kIgnored;
    }
    SortAgain(windows_, [](const Window& window) { return window.release; });
    const Time before = bounds.now();
    const bool consistent = std::ranges::all_of(windows_, [&](const Window& window) {
      return window.deadline == kIgnored || FindEdges(bounds, window.deadline);
    });
    back_off_.Record(!consistent || bounds.now() > before);
    return consistent;
  }

 private:
  static constexpr int64_t kIgnored = INT64_MAX;

  struct Window {
    const Activity* activity;
    int64_t release = 0;
    int64_t deadline = 0;
    int64_t length = 0;
    int64_t finish = 0;  // Its release, plus the lengths of the due tasks from it on.
  };

  // The tasks that are due by `deadline` must fit, and one that cannot fit with them follows them.
  bool FindEdges(Bounds& bounds, int64_t deadline) {
    const int n = static_cast<int>(windows_.size());
    int64_t load = 0;
    int critical = -1;
    int64_t finish = INT64_MIN;
    for (int i = n; i-- > 0;) {
      Window& window = windows_[i];
      const bool due = window.deadline <= deadline;
      load += due ? window.length : 0;
      window.finish = window.release + load;
      if (!due || window.finish <= finish) continue;
      critical = i;
      finish = window.finish;
      if (finish > deadline)
        return bounds.Set(kFalse, ExplainDue(bounds, i, i, deadline, finish - 1));
    }
    int earlier = -1;  // The due task so far with the latest finish.
    for (int i = 0; i < n && windows_[i].release < finish; ++i) {
      const Window& window = windows_[i];
      const int first = earlier >= 0 && windows_[earlier].finish > window.finish ? earlier : i;
      if (window.deadline <= deadline) {
        earlier = first;
        continue;
      }
      const int64_t end = windows_[first].finish + window.length;
      if (end <= deadline) continue;
      if (window.deadline == kIgnored) {
        if (!Exclude(bounds, window, first, deadline, end)) return false;
        continue;
      }
      const Literal later = AtLeast(window.activity->start, finish);
      if (bounds.IsTrue(later)) continue;
      ExplainDue(bounds, first, critical, deadline, end - 1);
      reason_.push_back(AtLeast(window.activity->start, windows_[first].release));
      window.activity->ExplainLength(bounds, reason_);
      if (!bounds.Set(later, reason_)) return false;
    }
    return true;
  }

  // With this optional task, the due ones from `first` on would run until `end`. It is absent if it
  // cannot be the one that ends so late either.
  bool Exclude(Bounds& bounds, const Window& window, int first, int64_t deadline, int64_t end) {
    const Activity& activity = *window.activity;
    if (window.length <= 0 || bounds.IsFalse(activity.present) || activity.end.Upper(bounds) >= end)
      return true;
    ExplainDue(bounds, first, first, deadline, end - 1);
    reason_.insert(reason_.end(),
                   {AtLeast(activity.start, windows_[first].release), AtMost(activity.end, end - 1),
                    AtLeast(activity.duration, window.length)});
    return bounds.Set(~activity.present, reason_);
  }

  // The due tasks from either of two places on start no sooner than that one, and end by `end`.
  const std::vector<Literal>& ExplainDue(const Bounds& bounds, int first, int second,
                                         int64_t deadline, int64_t end) {
    if (first > second) std::swap(first, second);
    reason_.clear();
    for (int i = first; i < std::ssize(windows_); ++i) {
      if (windows_[i].deadline > deadline) continue;
      const Activity& activity = *windows_[i].activity;
      reason_.push_back(AtLeast(activity.start, windows_[i < second ? first : second].release));
      reason_.push_back(AtMost(activity.end, end));
      activity.ExplainLength(bounds, reason_);
    }
    return reason_;
  }

  std::vector<Activity> activities_;
  std::vector<Window> windows_;  // By release.
  BackOff back_off_;
  std::vector<Literal> reason_;
};

void AddPairOrder(Solver& solver, const Activity& a, const Activity& b) {
  const Bounds& bounds = solver.bounds();
  if (a.end.Upper(bounds) <= b.start.Lower(bounds) ||
      b.end.Upper(bounds) <= a.start.Lower(bounds)) {
    return;
  }
  const Literal a_first = solver.NewBoolean();
  Literal b_first = ~a_first;
  if (!bounds.IsTrue(a.present) || !bounds.IsTrue(b.present)) {
    b_first = solver.NewBoolean();
    solver.AddClause({~a.present, ~b.present, a_first, b_first});
    solver.AddClause({~a_first, ~b_first});
    for (const Literal order : {a_first, b_first}) {
      for (const Literal present : {a.present, b.present}) solver.AddClause({~order, present});
    }
  }
  AddOrder(solver, a.end, b.start, a_first);
  AddOrder(solver, b.end, a.start, b_first);
}

}  // namespace

void AddNoOverlap(Solver& solver, std::vector<Activity> activities) {
  const Bounds& bounds = solver.bounds();
  std::erase_if(activities, [&](const Activity& a) { return bounds.IsFalse(a.present); });
  for (Activity& activity : activities) activity.demand = {kZero, 1};
  // With too many pairs, time-tabling takes over, but it does not see a task of no length.
  const bool few = std::ssize(activities) <= Param<"learning.max_ordered_tasks">(solver.meter());
  for (size_t i = 0; i < activities.size() && !solver.interrupted(); ++i) {
    if (!few && activities[i].duration.Lower(bounds) > 0) continue;
    for (size_t j = 0; j < (few ? i : activities.size()); ++j) {
      if (j != i) AddPairOrder(solver, activities[i], activities[j]);
    }
  }
  if (!few) return AddCumulative(solver, std::move(activities), {kZero, 1});
  const int64_t patience = Param<"learning.edge_finding_patience">(solver.meter());
  if (activities.size() < 3 || patience == 0) return;
  solver.Add(std::make_unique<EdgeFinder>(Mirrored(activities), patience));
  solver.Add(std::make_unique<EdgeFinder>(std::move(activities), patience));
}

}  // namespace trailbound::internal::learning
