// Costs of partial paths and parses, which the credits can make negative.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_PATH_COST_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_PATH_COST_H_

#include "model/cost.h"

namespace trailbound::internal {

// Two of these and a cost add up without overflow.
inline constexpr Cost kNoPath = 2 * kForbidden;

// A tuple's credits total less than a quarter of kForbidden. So a cost that is this high belongs to
// forbidden tuples alone, and one that has kNoPath in it is this high.
constexpr Cost PathCost(Cost cost) { return cost >= kForbidden + kForbidden / 2 ? kNoPath : cost; }

// For a cost from a function's definition.
constexpr Cost PathCostOrNone(Cost cost, Cost top) { return cost >= top ? kNoPath : cost; }

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_PATH_COST_H_
