// Chooses the propagators for each global function.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_GLOBALS_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_GLOBALS_H_

#include "engine/network/consistency.h"
#include "engine/network/network.h"
#include "model/problem.h"

namespace trailbound::internal {

// Adds a function of any form but Extension, as one propagator or as several that add up to it.
// Once the meter has stopped, some or all may be left out. The function outlives the network, and
// no variable is twice in its scope. If `auto_consistency`, the propagators make pooled moves (see
// global_propagator.h) in place of enforcing `consistency`.
void AddGlobal(Network& network, const Function& function, Consistency consistency,
               bool auto_consistency);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_GLOBALS_H_
