// Costs on a trail, among which those that reach a limit are found in time that follows their
// number. Each inner node is at least every cost under it, and is lowered only when it is searched.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_MAX_TREE_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_MAX_TREE_H_

#include <algorithm>
#include <vector>

#include "model/cost.h"
#include "trail/trail.h"

namespace trailbound::internal {

class MaxTree {
 public:
  // All are 0.
  explicit MaxTree(int size) : size_(size) {
    levels_.emplace_back(std::max(size, 1));
    do {
      levels_.emplace_back((levels_.back().size() + kFanOut - 1) / kFanOut);
    } while (levels_.back().size() > 1);
  }

  int size() const { return size_; }
  Cost operator[](int index) const { return levels_[0][index]; }

  void Set(Trail& trail, int index, Cost cost) {
    if (cost == levels_[0][index]) return;
    trail.Set(levels_[0][index], cost);
    for (size_t height = 1; height < levels_.size(); ++height) {
      index /= kFanOut;
      if (levels_[height][index] >= cost) return;
      trail.Set(levels_[height][index], cost);
    }
  }

  // Replaces each cost of `limit` or more with lower(its index).
  template <typename Lower>
  void LowerFrom(Trail& trail, Cost limit, Lower lower) {
    if (levels_.back()[0] < limit) return;
    LowerBelow(trail, static_cast<int>(levels_.size()) - 1, 0, limit, lower);
  }

 private:
  static constexpr int kFanOut = 32;

  template <typename Lower>
  void LowerBelow(Trail& trail, int height, int index, Cost limit, Lower& lower) {
    Cost most = 0;
    if (height == 0) {
      most = index < size_ ? lower(index) : 0;
    } else {
      const std::vector<Cost>& children = levels_[height - 1];
      const int end = std::min((index + 1) * kFanOut, static_cast<int>(children.size()));
      for (int child = index * kFanOut; child < end; ++child) {
        if (children[child] >= limit) LowerBelow(trail, height - 1, child, limit, lower);
        most = std::max(most, children[child]);
      }
    }
    trail.Set(levels_[height][index], most);
  }

  int size_;
  std::vector<std::vector<Cost>> levels_;  // Leaves first.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_MAX_TREE_H_
