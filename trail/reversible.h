// Values and arrays of int32_t or int64_t that a Trail restores. A cell is saved once a level.
#ifndef TRAILBOUND_TRAIL_REVERSIBLE_H_
#define TRAILBOUND_TRAIL_REVERSIBLE_H_

#include <cstddef>
#include <vector>

#include "trail/trail.h"

namespace trailbound::internal {

template <typename T>
class Reversible {
 public:
  explicit Reversible(T value = 0) : value_(value) {}

  T get() const { return value_; }
  void Set(Trail& trail, T value) {
    trail.SaveOnce(stamp_, &value_);
    value_ = value;
  }

 private:
  T value_;
  Trail::Stamp stamp_ = 0;
};

template <typename T>
class ReversibleArray {
 public:
  explicit ReversibleArray(size_t size = 0, T value = 0) : values_(size, value), stamps_(size) {}

  size_t size() const { return values_.size(); }
  const T* data() const { return values_.data(); }
  T operator[](size_t i) const { return values_[i]; }
  void Set(Trail& trail, size_t i, T value) {
    trail.SaveOnce(stamps_[i], &values_[i]);
    values_[i] = value;
  }

 private:
  std::vector<T> values_;
  std::vector<Trail::Stamp> stamps_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TRAIL_REVERSIBLE_H_
