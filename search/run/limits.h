// How much of a solve's time or work is gone, for a search that does better when it knows its end.
#ifndef TRAILBOUND_SEARCH_RUN_LIMITS_H_
#define TRAILBOUND_SEARCH_RUN_LIMITS_H_

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>

#include "base/meter.h"

namespace trailbound::internal {

struct Limits {
  double Seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  // The larger part of the two. It stays at 0 with no limit.
  double UsedPart(const Meter& meter) const {
    const double of_work = work == INT64_MAX ? 0
                                             : static_cast<double>(meter.total_work()) /
                                                   static_cast<double>(std::max<int64_t>(work, 1));
    return seconds == std::numeric_limits<double>::infinity()
               ? of_work
               : std::max(of_work, Seconds() / seconds);
  }

  std::chrono::steady_clock::time_point start;
  double seconds = std::numeric_limits<double>::infinity();
  int64_t work = INT64_MAX;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_LIMITS_H_
