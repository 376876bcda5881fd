// Hashing that is the same on every machine and in every release.
#ifndef TRAILBOUND_BASE_HASHING_H_
#define TRAILBOUND_BASE_HASHING_H_

#include <cstdint>

namespace trailbound::internal {

// 2^64 over the golden ratio. Its multiples spread evenly over the high bits.
inline constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// One step of SplitMix64 from that state.
constexpr uint64_t Scramble(uint64_t bits) {
  bits += kGoldenRatio;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_HASHING_H_
