// The tracker of a cumulative resource.
#include <algorithm>
#include <variant>
#include <vector>

#include "search/local/trackers/tracker.h"

namespace trailbound::internal {
namespace {

// Keeps the starts and ends in order of time. A move leaves them nearly so.
class ResourceTracker final : public Tracker {
 public:
  ResourceTracker(const Function& function, Cost top, Meter& meter)
      : function_(function), form_(std::get<Tasks>(function.form)), top_(top), meter_(meter) {
    double energy = 0;
    for (int i = 0; i < function.arity(); ++i) {
      const int64_t duration = form_.tasks[i].duration.offset;
      const int64_t demand = form_.tasks[i].demand.offset;
      events_.push_back({0, 0, demand, i});
      events_.push_back({0, duration, -demand, i});
      energy += static_cast<double>(duration) * static_cast<double>(demand);
    }
    unit_ = std::max(1.0, energy / function.arity());
  }

  Grade Reset(Tuple tuple) override {
    for (Event& event : events_) event.time = TimeOf(event, tuple);
    std::ranges::stable_sort(events_, {}, &Event::time);
    return Try(tuple, {});
  }

  Grade Try(Tuple tuple, std::span<const Shift> /*shifts*/) override {
    tried_.resize(events_.size());
    int64_t work = 5 * std::ssize(events_);
    for (size_t k = 0; k < events_.size(); ++k) {
      Event event = events_[k];
      event.time = TimeOf(event, tuple);
      size_t place = k;
      for (; place > 0 && tried_[place - 1].time > event.time; --place)
        tried_[place] = tried_[place - 1];
      tried_[place] = event;
      work += 2 * static_cast<int64_t>(k - place);
    }
    meter_.Charge(work);
    double overload = 0;
    int64_t excess = -form_.capacity.offset;
    for (size_t k = 0; k + 1 < tried_.size(); ++k) {
      excess += tried_[k].step;
      if (excess <= 0) continue;
      overload +=
          static_cast<double>(excess) * static_cast<double>(tried_[k + 1].time - tried_[k].time);
    }
    const Cost weight = form_.enforcement.weight;
    if (weight >= top_ && overload > 0) return {.violation = 1 + (overload - 1) / unit_};
    return Grade().Add(weight, overload, top_);
  }

  void Commit(Tuple /*tuple*/, std::span<const Shift> /*shifts*/) override { events_.swap(tried_); }

 private:
  struct Event {
    int64_t time;
    int64_t delay;  // After its task's start.
    int64_t step;   // In the load.
    int task;
  };

  int64_t TimeOf(const Event& event, Tuple tuple) const {
    return function_.numbers[event.task][tuple[event.task]] + event.delay;
  }

  const Function& function_;
  const Tasks& form_;
  Cost top_;
  Meter& meter_;
  double unit_ = 1;  // A task's mean energy.
  std::vector<Event> events_;
  std::vector<Event> tried_;
};

}  // namespace

std::unique_ptr<Tracker> MakeResourceTracker(const Function& function, Cost top, Meter& meter) {
  return std::make_unique<ResourceTracker>(function, top, meter);
}

}  // namespace trailbound::internal
