// The load of the tasks' compulsory parts over time, as steps. Its size is that of the tasks,
// whatever the horizon.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_PROFILE_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_PROFILE_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/learning/bounds.h"
#include "model/cost.h"
#include "propagators/learning/scheduling/activity.h"

namespace trailbound::internal::learning {

class Profile {
 public:
  // Where a task runs whatever its start. Empty parts have no height.
  struct Part {
    int64_t begin = 0;
    int64_t end = 0;
    int64_t height = 0;

    int64_t HeightAt(int64_t time) const { return begin <= time && time < end ? height : 0; }
  };
  // Lasts until the next step's time. The first and the last are endless, and have no load.
  struct Step {
    int64_t time;
    Wide load;
  };

  void Build(const Bounds& bounds, std::span<const Activity> activities);

  const Part& part(size_t activity) const { return parts_[activity]; }
  const std::vector<Step>& steps() const { return steps_; }
  size_t StepAt(int64_t time) const;
  int64_t EndOf(size_t step) const {
    return step + 1 < steps_.size() ? steps_[step + 1].time : INT64_MAX;
  }

 private:
  std::vector<Part> parts_;
  std::vector<std::pair<int64_t, int64_t>> changes_;
  std::vector<Step> steps_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_PROFILE_H_
