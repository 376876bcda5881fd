// Queues of small integers that hold each at most once. Emptying one costs what it holds.
#ifndef TRAILBOUND_ENGINE_QUEUES_H_
#define TRAILBOUND_ENGINE_QUEUES_H_

#include <algorithm>
#include <cstdint>
#include <vector>

namespace trailbound::internal {

// First in, first out.
class Queue {
 public:
  explicit Queue(int capacity = 0) : next_(capacity, kAbsent) {}

  void Reserve(int capacity) { next_.resize(capacity, kAbsent); }
  bool empty() const { return head_ == kEnd; }
  bool Contains(int item) const { return next_[item] != kAbsent; }

  void Push(int item) {
    if (Contains(item)) return;
    next_[item] = kEnd;
    (empty() ? head_ : next_[tail_]) = item;
    tail_ = item;
  }
  int Pop() {
    const int item = head_;
    head_ = next_[item];
    next_[item] = kAbsent;
    return item;
  }
  void Clear() {
    while (!empty()) Pop();
  }

 private:
  static constexpr int kEnd = -1;
  static constexpr int kAbsent = -2;

  std::vector<int> next_;
  int head_ = kEnd;
  int tail_ = kEnd;
};

// Largest first.
class Heap {
 public:
  explicit Heap(int capacity = 0) : present_(capacity) {}

  bool empty() const { return items_.empty(); }

  void Push(int item) {
    if (present_[item] != 0) return;
    present_[item] = 1;
    items_.push_back(item);
    std::push_heap(items_.begin(), items_.end());
  }
  int Pop() {
    std::pop_heap(items_.begin(), items_.end());
    const int item = items_.back();
    items_.pop_back();
    present_[item] = 0;
    return item;
  }
  void Clear() {
    for (const int item : items_) present_[item] = 0;
    items_.clear();
  }

 private:
  std::vector<int> items_;
  std::vector<uint8_t> present_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_QUEUES_H_
