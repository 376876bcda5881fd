// A shrinking subset of [0, capacity) that a Trail restores by restoring its size alone.
//
// The members are a prefix of a permutation. Removal swaps a member past the prefix, so what
// follows the prefix lists the removed elements, latest first.
#ifndef TRAILBOUND_TRAIL_SPARSE_SET_H_
#define TRAILBOUND_TRAIL_SPARSE_SET_H_

#include <cstdint>
#include <memory>
#include <span>

#include "trail/trail.h"

namespace trailbound::internal {

class SparseSet {
 public:
  explicit SparseSet(int32_t capacity = 0)
      : cells_(new int32_t[2 * static_cast<size_t>(capacity)]),
        size_(capacity),
        capacity_(capacity) {
    for (int32_t i = 0; i < capacity; ++i) cells_[i] = cells_[capacity + i] = i;
  }

  int32_t size() const { return size_; }
  int32_t capacity() const { return capacity_; }
  bool Contains(int32_t element) const { return cells_[capacity_ + element] < size_; }

  // A loop that removes members runs its index downwards.
  int32_t operator[](int32_t index) const { return cells_[index]; }
  const int32_t* begin() const { return cells_.get(); }
  const int32_t* end() const { return cells_.get() + size_; }

  // The elements removed since the size was `old_size`.
  std::span<const int32_t> RemovedSince(int32_t old_size) const {
    return {end(), begin() + old_size};
  }

  // `element` must be a member.
  void Remove(Trail& trail, int32_t element) {
    MoveTo(element, size_ - 1);
    trail.Set(size_, size_ - 1);
  }

  void KeepOnly(Trail& trail, int32_t element) {
    MoveTo(element, 0);
    trail.Set(size_, 1);
  }

 private:
  void MoveTo(int32_t element, int32_t index) {
    int32_t* const members = cells_.get();
    int32_t* const index_of = members + capacity_;
    const int32_t displaced = members[index];
    const int32_t from = index_of[element];
    members[from] = displaced;
    index_of[displaced] = from;
    members[index] = element;
    index_of[element] = index;
  }

  std::unique_ptr<int32_t[]> cells_;  // The permutation, then its inverse.
  int32_t size_;
  int32_t capacity_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TRAIL_SPARSE_SET_H_
