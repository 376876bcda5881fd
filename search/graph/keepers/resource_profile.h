// The loads of some resources over time, as a step function, for placing tasks one after another.
#ifndef TRAILBOUND_SEARCH_GRAPH_KEEPERS_RESOURCE_PROFILE_H_
#define TRAILBOUND_SEARCH_GRAPH_KEEPERS_RESOURCE_PROFILE_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace trailbound::internal::graph {

class ResourceProfile {
 public:
  struct Need {
    int resource;
    int64_t demand;
  };
  // A step of the function. It keeps its beginning as others are added.
  using Step = int;
  static constexpr Step kFirst = 0;

  explicit ResourceProfile(std::vector<int64_t> capacities) : capacities_(std::move(capacities)) {
    Clear();
  }

  void Clear();
  // The earliest time from `time` on at which the needs fit for so long, or the first after all
  // others if they never do. `step` begins no later than `time`, and is left at the result.
  int64_t Fit(int64_t time, int64_t duration, std::span<const Need> needs, Step& step);
  // Likewise, and returns the step that begins at the end.
  Step Take(int64_t time, int64_t duration, std::span<const Need> needs, Step step);
  int64_t BeginningOf(Step step) const { return steps_[step].time; }

  // The steps visited since the last call.
  int64_t TakeWork() { return std::exchange(work_, 0); }

 private:
  struct Link {
    int64_t time;
    int64_t end;
    Step next;
  };

  Step SplitAt(int64_t time, Step step);

  std::vector<int64_t> capacities_;
  std::vector<Link> steps_;
  std::vector<int64_t> rooms_;  // For each step and resource, and perhaps for more steps.
  int64_t work_ = 0;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_KEEPERS_RESOURCE_PROFILE_H_
