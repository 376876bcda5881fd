// What routes can carry. The depots cut the tour into routes, and the demands of the customers on
// any stretch of one route add up to no more than the capacity.
#ifndef TRAILBOUND_SEARCH_RELAXATIONS_FLEET_H_
#define TRAILBOUND_SEARCH_RELAXATIONS_FLEET_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "model/expressions/tabulator.h"
#include "model/structure/structure.h"

namespace trailbound::internal::expr {

struct Fleet {
  std::vector<int> customers;    // Ascending. The other nodes, at least one, are depots.
  std::vector<int64_t> demands;  // For each customer, from 0 to the capacity.
  int64_t capacity = 1;
};

// From the quantity that needs the most routes. If none limits them, all demands are 0.
Fleet FindFleet(Structure& structure, const Routes& routes, Tabulator& tabulator, Meter& meter);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_SEARCH_RELAXATIONS_FLEET_H_
