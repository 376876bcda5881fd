// Union-find. Each set is named by its least item.
#ifndef TRAILBOUND_BASE_DISJOINT_SETS_H_
#define TRAILBOUND_BASE_DISJOINT_SETS_H_

#include <algorithm>
#include <vector>

namespace trailbound::internal {

class DisjointSets {
 public:
  explicit DisjointSets(int count = 0) { Grow(count); }

  int size() const { return static_cast<int>(parents_.size()); }
  void Grow(int count) {
    while (size() < count) parents_.push_back(size());
  }
  int Find(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  // Returns whether they were apart.
  bool Join(int a, int b) {
    a = Find(a);
    b = Find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_DISJOINT_SETS_H_
