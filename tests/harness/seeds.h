// How many seeds a random test tries.
#ifndef TRAILBOUND_TESTS_HARNESS_SEEDS_H_
#define TRAILBOUND_TESTS_HARNESS_SEEDS_H_

#include <algorithm>
#include <cstdlib>

namespace trailbound {

// `usual`, times the environment's TRAILBOUND_TEST_SCALE when that is set. Otherwise the
// unoptimised run under AddressSanitizer, which is some twenty times as slow, takes a third.
inline int NumSeeds(int usual) {
  const char* const scale = std::getenv("TRAILBOUND_TEST_SCALE");
  if (scale != nullptr) return usual * std::max(1, std::atoi(scale));
#ifdef __SANITIZE_ADDRESS__
  return (usual + 2) / 3;
#else
  return usual;
#endif
}

}  // namespace trailbound

#endif  // TRAILBOUND_TESTS_HARNESS_SEEDS_H_
