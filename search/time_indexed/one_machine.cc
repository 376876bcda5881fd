#include "search/time_indexed/one_machine.h"

#include <algorithm>

namespace trailbound::internal {

OneMachine::OneMachine(const std::vector<Job>& jobs) {
  int busy = 0;
  int last_fall = 0;  // The last start that is cheaper for some job than the one before it.
  for (const Job& job : jobs) {
    durations_.push_back(job.duration);
    busy += job.duration;
    for (int t = 0; t < job.costs.size(); ++t) {
      if (job.costs[t] < kForbidden) horizon_ = std::max(horizon_, t + job.duration);
      if (t > 0 && job.costs[t] < job.costs[t - 1]) last_fall = std::max(last_fall, t);
    }
  }
  durations_.push_back(1);
  // After the last fall, the canonical schedule is never idle before a task.
  horizon_ = std::clamp(horizon_, busy, last_fall + busy);
  slack_ = horizon_ - busy;

  max_price_ = (int64_t{1} << 58) / (horizon_ + 1);
  const Cost cap = max_price_ / 16;
  costs_.assign(horizon_ * durations_.size(), kForbidden);
  Cost largest = 1;
  for (int task = 0; task < num_tasks(); ++task) {
    const std::vector<Cost>& costs = jobs[task].costs;
    Cost own = 0;
    for (int t = 0; t < costs.size() && t + duration(task) <= horizon_; ++t) {
      if (costs[t] >= kForbidden) continue;
      own = std::max(own, costs_[t * durations_.size() + task] = std::min(costs[t], cap));
    }
    top_ += own;
    largest = std::max(largest, own);
  }
  for (int t = 0; t < horizon_ && slack_ > 0; ++t) costs_[t * durations_.size() + idle()] = 0;
  scale_ = std::min<int64_t>(cap / largest, 1 << 16);
}

bool OneMachine::Dominated(int start, std::array<int, 3> letters) const {
  const auto total = [&](const std::array<int, 3>& order) {
    const int second = start + duration(order[0]);
    return cost(order[0], start) + cost(order[1], second) +
           cost(order[2], second + duration(order[1]));
  };
  const Cost kept = total(letters);
  const auto [a, b, c] = letters;
  // The two other orders swap neighbours, which is the rule for pairs.
  const std::array<int, 3> rivals[] = {{b, c, a}, {c, a, b}, {c, b, a}};
  return std::ranges::any_of(rivals, [&](const std::array<int, 3>& rival) {
    const Cost other = total(rival);
    return other < kept || (other == kept && rival < letters);
  });
}

}  // namespace trailbound::internal
