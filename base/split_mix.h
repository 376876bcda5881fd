// A small, quick generator (SplitMix64) whose sequence is the same with every standard library.
#ifndef TRAILBOUND_BASE_SPLIT_MIX_H_
#define TRAILBOUND_BASE_SPLIT_MIX_H_

#include <cstdint>
#include <utility>

#include "base/hashing.h"

namespace trailbound::internal {

class SplitMix {
 public:
  explicit SplitMix(uint64_t seed) : state_(seed) {}

  uint64_t Next() { return Scramble(std::exchange(state_, state_ + kGoldenRatio)); }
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
