#include "propagators/learning/scheduling/cumulative.h"

#include <algorithm>
#include <memory>
#include <tuple>
#include <utility>

#include "engine/learning/constraint.h"
#include "propagators/learning/integer/back_off.h"
#include "propagators/learning/scheduling/profile.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerProfiledTask = 50;
constexpr int kEnergyPatience = 30;

int64_t CappedBound(Wide amount) {
  return static_cast<int64_t>(std::min<Wide>(amount, 2 * kMaxBound));
}

// Raises starts past the steps of the profile that leave a task no room.
class TimeTable final : public Constraint {
 public:
  TimeTable(std::vector<Activity> activities, Shifted capacity)
      : activities_(std::move(activities)), capacity_(capacity) {}

  const char* kind() const override { return "learning.time_table"; }
  Speed speed() const override { return kSlow; }

  void Attach(Solver& solver) override {
    for (const Activity& activity : activities_) activity.Watch(solver, *this);
    solver.Watch(-capacity_.view, *this);
  }

  bool Propagate(Solver& solver) override {
    Bounds& bounds = solver.bounds();
    solver.meter().Charge(kWorkPerProfiledTask * std::ssize(activities_));
    profile_.Build(bounds, activities_);
    const auto peak = std::ranges::max_element(profile_.steps(), {}, &Profile::Step::load);
    if (peak->load > std::max<int64_t>(0, capacity_.Lower(bounds))) {
      const Wide load =
          std::min<Wide>(peak->load, std::max<int64_t>(0, capacity_.Upper(bounds)) + 1);
      const int64_t time = peak->time + (peak[1].time - peak->time) / 2;
      ExplainLoad(solver, time, time + 1, load, activities_.size());
      if (!bounds.Set(AtLeast(capacity_, CappedBound(load)), reason_)) return false;
    }
    const int64_t room = std::max<int64_t>(0, capacity_.Upper(bounds));
    for (size_t i = 0; i < activities_.size(); ++i) {
      const Activity& activity = activities_[i];
      const int64_t demand = activity.demand.Lower(bounds);
      if (demand <= 0 || peak->load + demand <= room || bounds.IsFalse(activity.present)) continue;
      if (!Sweep(solver, i, room)) return false;
    }
    return true;
  }

 private:
  // Each push is explained by as short a stretch of time as it needs: one instant, if it can be.
  bool Sweep(Solver& solver, size_t i, int64_t room) {
    Bounds& bounds = solver.bounds();
    const Activity& activity = activities_[i];
    const int64_t demand = activity.demand.Lower(bounds);
    const int64_t length = activity.duration.Lower(bounds);
    const bool present = bounds.IsTrue(activity.present);
    if (length <= 0 || (present && bounds.IsFixed(activity.start.view))) return true;
    if (demand > room) {
      return bounds.Set(~activity.present,
                        {AtLeast(activity.duration, 1), AtLeast(activity.demand, room + 1),
                         AtMost(capacity_, room)});
    }
    int64_t start = activity.start.Lower(bounds);
    for (size_t step = profile_.StepAt(start);
         step < profile_.steps().size() && profile_.steps()[step].time < start + length; ++step) {
      const auto [time, load] = profile_.steps()[step];
      if (load - profile_.part(i).HeightAt(time) + demand <= room) continue;
      const int64_t end = profile_.EndOf(step);
      if (!present && activity.start.Upper(bounds) >= end) continue;
      const int64_t next = std::min(end, activity.start.Upper(bounds) + 1);
      const int64_t begin = std::min(std::max(next - 1, time), start + length - 1);
      ExplainLoad(solver, begin, std::max(next, begin + 1), room + 1 - demand, i);
      reason_.insert(reason_.end(), {AtMost(capacity_, room), AtLeast(activity.demand, demand),
                                     AtLeast(activity.duration, length),
                                     AtLeast(activity.start, begin + 1 - length)});
      reason_.push_back(present ? activity.present : AtMost(activity.start, next - 1));
      if (!present) return bounds.Set(~activity.present, reason_);
      start = std::max(next, begin + 1);
      if (!bounds.Set(AtLeast(activity.start, start), reason_)) return false;
    }
    return true;
  }

  // Tasks other than `spared` that run throughout [begin, end), and demand `load` together.
  void ExplainLoad(Solver& solver, int64_t begin, int64_t end, Wide load, size_t spared) {
    solver.meter().Charge(5 * std::ssize(activities_));
    reason_.clear();
    for (size_t i = 0; i < activities_.size() && load > 0; ++i) {
      const int64_t height = profile_.part(i).HeightAt(begin);
      if (height == 0 || i == spared) continue;
      load -= height;
      reason_.push_back(AtMost(activities_[i].start, begin));
      reason_.push_back(AtLeast(activities_[i].end, end));
      activities_[i].ExplainHeight(solver.bounds(), reason_);
    }
  }

  std::vector<Activity> activities_;  // By falling demand, which keeps reasons short.
  Shifted capacity_;
  Profile profile_;
  std::vector<Literal> reason_;
};

// The tasks that lie within a window of time overload it by the energy that it cannot hold.
class EnergyCheck final : public Constraint {
 public:
  EnergyCheck(std::vector<Activity> activities, Shifted capacity, Shifted overload)
      : activities_(std::move(activities)), capacity_(capacity), overload_(overload) {
    for (const Activity& activity : activities_) windows_.push_back({&activity});
  }

  const char* kind() const override { return "learning.energy"; }
  Speed speed() const override { return kSlowest; }

  void Attach(Solver& solver) override {
    for (const Activity& activity : activities_) activity.Watch(solver, *this);
    solver.Watch(-capacity_.view, *this);
  }

  bool Propagate(Solver& solver) override {
    if (solver.level() > 0 && back_off_.Skip()) return true;
    Bounds& bounds = solver.bounds();
    solver.meter().Charge(std::ssize(windows_) * (20 + 2 * std::ssize(windows_)));
    for (Window& window : windows_) {
      const Activity& activity = *window.activity;
      window.release = activity.start.Lower(bounds);
      window.deadline = activity.end.Upper(bounds);
      const Wide energy = Wide{activity.duration.Lower(bounds)} * activity.demand.Lower(bounds);
      window.energy = bounds.IsTrue(activity.present) ? CappedBound(energy) : 0;
    }
    SortAgain(windows_, [](const Window& window) { return -window.release; });
    const int64_t room = std::max<int64_t>(0, capacity_.Upper(bounds));
    Wide worst = overload_.Lower(bounds);
    const Window* first = nullptr;
    int64_t deadline = 0;
    for (const Window& last : windows_) {
      Wide energy = 0;
      for (const Window& window : windows_) {
        if (window.deadline > last.deadline || window.energy <= 0) continue;
        energy += window.energy;
        const Wide excess = energy - Wide{room} * (last.deadline - window.release);
        if (excess <= worst) continue;
        worst = excess;
        first = &window;
        deadline = last.deadline;
      }
    }
    back_off_.Record(first != nullptr);
    if (first == nullptr) return true;
    reason_.assign(1, AtMost(capacity_, room));
    for (const Window* window = windows_.data(); window <= first; ++window) {
      if (window->deadline > deadline || window->energy <= 0) continue;
      reason_.push_back(AtLeast(window->activity->start, first->release));
      reason_.push_back(AtMost(window->activity->end, deadline));
      window->activity->ExplainLength(bounds, reason_);
      window->activity->ExplainHeight(bounds, reason_);
    }
    return bounds.Set(AtLeast(overload_, CappedBound(worst)), reason_);
  }

 private:
  struct Window {
    const Activity* activity;
    int64_t release = 0;
    int64_t deadline = 0;
    int64_t energy = 0;
  };

  std::vector<Activity> activities_;
  Shifted capacity_;
  Shifted overload_;
  std::vector<Window> windows_;  // By falling release.
  BackOff back_off_{kEnergyPatience};
  std::vector<Literal> reason_;
};

// Bounds the overload by the profile's, and raises a start while the task would add too much there.
class SoftTimeTable final : public Constraint {
 public:
  SoftTimeTable(std::vector<Activity> activities, int64_t capacity, Shifted overload)
      : activities_(std::move(activities)), capacity_(capacity), overload_(overload) {}

  const char* kind() const override { return "learning.soft_time_table"; }
  Speed speed() const override { return kSlow; }

  void Attach(Solver& solver) override {
    for (const Activity& activity : activities_) activity.Watch(solver, *this);
    solver.Watch(-overload_.view, *this);
  }

  bool Propagate(Solver& solver) override {
    Bounds& bounds = solver.bounds();
    solver.meter().Charge(2 * kWorkPerProfiledTask * std::ssize(activities_));
    profile_.Build(bounds, activities_);
    Wide overload = 0;
    for (size_t step = 1; step + 1 < profile_.steps().size(); ++step) {
      const auto [time, load] = profile_.steps()[step];
      if (load > capacity_) overload += (load - capacity_) * (profile_.EndOf(step) - time);
    }
    const Literal at_least = AtLeast(overload_, CappedBound(overload));
    if (!bounds.IsTrue(at_least) && !bounds.Set(at_least, ExplainParts(solver, 0, 0))) return false;
    for (size_t i = 0; i < activities_.size(); ++i) {
      const Activity& activity = activities_[i];
      if (bounds.IsFixed(activity.start.view)) continue;
      const int64_t start = activity.start.Lower(bounds);
      const int64_t next = FirstAffordableStart(bounds, i, overload_.Upper(bounds) - overload);
      if (next == start) continue;
      ExplainParts(solver, start, next + activity.duration.Lower(bounds));
      reason_.push_back(bounds.Ceiling(overload_.view));
      reason_.push_back(AtLeast(activity.start, start));
      reason_.push_back(bounds.Ceiling(activity.start.view));
      if (!bounds.Set(AtLeast(activity.start, next), reason_)) return false;
    }
    return true;
  }

 private:
  // What the task adds is linear in its start, until either of its ends meets a step.
  int64_t FirstAffordableStart(const Bounds& bounds, size_t i, Wide allowance) const {
    const Activity& activity = activities_[i];
    const int64_t demand = activity.demand.Lower(bounds);
    const int64_t length = activity.duration.Lower(bounds);
    const auto rate = [&](size_t step) -> Wide {
      const auto [time, load] = profile_.steps()[step];
      if (profile_.part(i).HeightAt(time) > 0) return 0;
      return std::clamp<Wide>(load + demand - capacity_, 0, demand);
    };
    int64_t start = activity.start.Lower(bounds);
    size_t tail = profile_.StepAt(start);
    size_t head = tail;
    Wide excess = -allowance;
    for (int64_t time = start;; time = profile_.EndOf(head++)) {
      excess += rate(head) * (std::min(profile_.EndOf(head), start + length) - time);
      if (profile_.EndOf(head) > start + length) break;
    }
    const int64_t beyond = activity.start.Upper(bounds) + 1;
    while (excess > 0 && start < beyond) {
      Wide stride = std::min({beyond, profile_.EndOf(tail), profile_.EndOf(head) - length}) - start;
      const Wide relief = rate(tail) - rate(head);
      if (relief > 0) stride = std::min(stride, (excess + relief - 1) / relief);
      excess -= relief * stride;
      start += static_cast<int64_t>(stride);
      if (profile_.EndOf(tail) == start) ++tail;
      if (profile_.EndOf(head) == start + length) ++head;
    }
    return start;
  }

  // The compulsory parts, as far as they meet an overload or [begin, end).
  const std::vector<Literal>& ExplainParts(Solver& solver, int64_t begin, int64_t end) {
    solver.meter().Charge(kWorkPerProfiledTask * std::ssize(activities_));
    reason_.clear();
    for (size_t i = 0; i < activities_.size(); ++i) {
      const Profile::Part& part = profile_.part(i);
      if (part.height == 0) continue;
      int64_t first = std::max(part.begin, begin);
      int64_t last = std::min(part.end, end);
      if (first >= last) std::tie(first, last) = std::pair(part.end, part.begin);
      for (size_t step = profile_.StepAt(part.begin); profile_.EndOf(step) <= part.end; ++step) {
        if (profile_.steps()[step].load <= capacity_) continue;
        first = std::min(first, profile_.steps()[step].time);
        last = std::max(last, profile_.EndOf(step));
      }
      if (first >= last) continue;
      reason_.push_back(AtMost(activities_[i].start, first));
      reason_.push_back(AtLeast(activities_[i].end, last));
    }
    return reason_;
  }

  std::vector<Activity> activities_;
  int64_t capacity_;
  Shifted overload_;
  Profile profile_;
  std::vector<Literal> reason_;
};

void AddEnergyCheck(Solver& solver, std::vector<Activity> activities, Shifted capacity,
                    Shifted overload) {
  constexpr size_t kMaxTasks = 2000;  // It takes quadratic time.
  if (activities.size() > kMaxTasks) return;
  solver.Add(std::make_unique<EnergyCheck>(std::move(activities), capacity, overload));
}

}  // namespace

void AddCumulative(Solver& solver, std::vector<Activity> activities, Shifted capacity) {
  std::ranges::stable_sort(activities, {}, [&](const Activity& activity) {
    return -activity.demand.Lower(solver.bounds());
  });
  solver.Add(std::make_unique<TimeTable>(activities, capacity));
  solver.Add(std::make_unique<TimeTable>(Mirrored(activities), capacity));
  AddEnergyCheck(solver, std::move(activities), capacity, {});
}

void AddSoftCumulative(Solver& solver, std::vector<Activity> activities, int64_t capacity,
                       Shifted overload) {
  solver.Add(std::make_unique<SoftTimeTable>(activities, capacity, overload));
  solver.Add(std::make_unique<SoftTimeTable>(Mirrored(activities), capacity, overload));
  AddEnergyCheck(solver, std::move(activities), {kZero, capacity}, overload);
}

}  // namespace trailbound::internal::learning
