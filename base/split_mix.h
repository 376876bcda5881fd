// A small, quick generator (SplitMix64) whose sequence is the same with every standard library.
#ifndef TRAILBOUND_BASE_SPLIT_MIX_H_
#define TRAILBOUND_BASE_SPLIT_MIX_H_

#include <cstdint>

namespace trailbound::internal {

class SplitMix {
 public:
  explicit SplitMix(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  // In [0, bound).
  int Below(int bound) { return static_cast<int>((Next() >> 32) * bound >> 32); }
  // The same, for a bound of any size.
  int64_t BelowWide(int64_t bound) {
    return static_cast<int64_t>(Next() % static_cast<uint64_t>(bound));
  }
  // Of a list that is not empty.
  const auto& Pick(const auto& items) { return items[Below(static_cast<int>(items.size()))]; }
  // In [0, 1).
  double Fraction() { return static_cast<double>(Next() >> 11) * 0x1p-53; }

 private:
  uint64_t state_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_SPLIT_MIX_H_
