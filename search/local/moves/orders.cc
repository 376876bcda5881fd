// Moves on the order of tasks.
#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "search/local/moves/move.h"

namespace trailbound::internal {
namespace {

// The load of one resource over time, as steps.
class LoadProfile {
 public:
  void Clear() { steps_.assign(1, {INT64_MIN, 0}); }

  // The first time from `start` on at which the need fits. One above the limit waits for the end.
  int64_t FirstFit(int64_t start, const TaskNetwork::Need& need, int64_t limit) const {
    for (size_t k = Find(start); k + 1 < steps_.size() && steps_[k].time < start + need.duration;
         ++k) {
      if (steps_[k].load + need.demand > limit) start = steps_[k + 1].time;
    }
    return start;
  }

  void Add(int64_t start, const TaskNetwork::Need& need) {
    const size_t first = Split(start);
    const size_t end = Split(start + need.duration);
    for (size_t k = first; k < end; ++k) steps_[k].load += need.demand;
  }

 private:
  struct Level {
    int64_t time;
    int64_t load;
  };

  size_t Find(int64_t time) const {
    return std::ranges::upper_bound(steps_, time, {}, &Level::time) - steps_.begin() - 1;
  }
  size_t Split(int64_t time) {
    const size_t k = Find(time);
    if (steps_[k].time == time) return k;
    steps_.insert(steps_.begin() + k + 1, {time, steps_[k].load});
    return k + 1;
  }

  std::vector<Level> steps_;
};

// The serial schedule generation scheme, on an order that respects the precedences.
class OrderMove final : public Move {
 public:
  OrderMove(Walk& walk, const TaskNetwork& network)
      : walk_(walk),
        network_(network),
        order_(network.nodes.size()),
        ranks_(order_.size()),
        starts_(order_.size()),
        free_from_(network.resources.size()),
        profiles_(network.resources.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::iota(ranks_.begin(), ranks_.end(), 0);
  }

  void Step() override {
    // Starts that break the constraints say little about a good order, so the last one stays.
    if (version_ != walk_.version() && walk_.landscape().is_feasible()) ReadOrder();
    version_ = walk_.version();
    SplitMix& random = walk_.random();
    const int n = static_cast<int>(order_.size());
    const int from = random.Below(n);
    trial_ = order_;
    const int to = Place(from, random.Below(n));
    const auto at = [&](int rank) { return trial_.begin() + rank; };
    if (random.Below(3) == 0 && Place(to, from) == from) {
      std::iter_swap(at(from), at(to));
    } else if (from < to) {
      std::rotate(at(from), at(from + 1), at(to + 1));
    } else {
      std::rotate(at(to), at(from), at(from + 1));
    }
    Generate();
    if (!changes_.empty() && !walk_.Attempt(changes_)) return;
    order_.swap(trial_);
    for (int rank = 0; rank < n; ++rank) ranks_[order_[rank]] = rank;
    version_ = walk_.version();
  }

 private:
  void ReadOrder() {
    const auto key = [&](int v) {
      return std::pair(network_.nodes[v].origin + walk_.values()[network_.nodes[v].x], v);
    };
    std::ranges::sort(order_, {}, key);
    for (int rank = 0; rank < order_.size(); ++rank) ranks_[order_[rank]] = rank;
    walk_.meter().Charge(25 * std::ssize(order_));
  }

  // The rank nearest to `wanted` that the precedences allow the node of rank `from`.
  int Place(int from, int wanted) {
    const TaskNetwork::Node& node = network_.nodes[order_[from]];
    int low = 0;
    int high = static_cast<int>(order_.size()) - 1;
    for (const TaskNetwork::Arc& arc : node.before) low = std::max(low, ranks_[arc.node] + 1);
    for (const TaskNetwork::Arc& arc : node.after) high = std::min(high, ranks_[arc.node] - 1);
    return wanted >= low && wanted <= high ? wanted : low + walk_.random().Below(high - low + 1);
  }

  int64_t EarliestStart(const TaskNetwork::Node& node) const {
    int64_t start = node.release;
    for (const TaskNetwork::Arc& arc : node.before)
      start = std::max(start, starts_[arc.node] + arc.lag);
    for (int64_t tried = INT64_MIN; tried != start;) {
      tried = start;
      for (const TaskNetwork::Need& need : node.needs) {
        const TaskNetwork::Capacity& capacity = network_.resources[need.resource];
        start = capacity.is_unary ? std::max(start, free_from_[need.resource])
                                  : profiles_[need.resource].FirstFit(start, need, capacity.limit);
      }
      if (node.needs.size() < 2) break;
    }
    return std::min(start, Tasks::kHorizon);
  }

  void Generate() {
    const Landscape& landscape = walk_.landscape();
    std::ranges::fill(free_from_, INT64_MIN);
    for (LoadProfile& profile : profiles_) profile.Clear();
    changes_.clear();
    int64_t work = 50;
    for (const int v : trial_) {
      const TaskNetwork::Node& node = network_.nodes[v];
      const int64_t start = starts_[v] = EarliestStart(node);
      for (const TaskNetwork::Need& need : node.needs) {
        free_from_[need.resource] = start + need.duration;
        if (network_.resources[need.resource].is_unary) continue;
        profiles_[need.resource].Add(start, need);
        work += 60;
      }
      const ValueIndex last = landscape.patterns().problem.variables[node.x].size - 1;
      const ValueIndex value = std::clamp<ValueIndex>(start - node.origin, 0, last);
      if (value != walk_.values()[node.x] && landscape.IsFree(node.x))
        changes_.push_back({node.x, value});
      work += 10;
    }
    walk_.meter().Charge(work);
  }

  Walk& walk_;
  const TaskNetwork& network_;
  std::vector<int> order_;
  std::vector<int> ranks_;
  int64_t version_ = -1;  // Of the walk, when order_ was last in step with it.
  std::vector<int> trial_;
  std::vector<int64_t> starts_;
  std::vector<int64_t> free_from_;
  std::vector<LoadProfile> profiles_;
  std::vector<Change> changes_;
};

}  // namespace

std::unique_ptr<Move> MakeOrderMove(Walk& walk, const TaskNetwork& network) {
  return std::make_unique<OrderMove>(walk, network);
}

}  // namespace trailbound::internal
