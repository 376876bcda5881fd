// A host's propagator in the cost network.
//
// If it follows prices, a minimum with shares is a pooled move, and one without is a gain. If not,
// the function never takes in a unary cost, and its minimum goes straight to c0.
#ifndef TRAILBOUND_PROPAGATORS_HOST_NETWORK_ADAPTER_H_
#define TRAILBOUND_PROPAGATORS_HOST_NETWORK_ADAPTER_H_

#include "engine/network/network.h"
#include "model/problem.h"

namespace trailbound::internal {

// Returns whether the function has one. The function outlives the network.
bool AddHostPropagator(Network& network, const Function& function);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_HOST_NETWORK_ADAPTER_H_
