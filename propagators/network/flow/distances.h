// Shortest paths between all the nodes of a small graph.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTANCES_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTANCES_H_

#include <algorithm>
#include <span>

#include "model/cost.h"

namespace trailbound::internal {

// Floyd and Warshall's algorithm, in place, on a row for each of `size` nodes. No length is
// negative, and kForbidden is no path.
inline void CloseDistances(std::span<Cost> matrix, size_t size) {
  Cost* const distances = matrix.data();
  for (size_t via = size; via-- > 0;) {
    const Cost* const onward = distances + via * size;
    for (Cost* row = distances; row != distances + size * size; row += size) {
      const Cost first = row[via];
      if (first == kForbidden || row == onward) continue;
      for (size_t to = 0; to < size; ++to) row[to] = std::min(row[to], first + onward[to]);
    }
  }
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_DISTANCES_H_
