// The min-cost flow of a wide FlowNetwork, as prices change.
//
// It keeps potentials as flow_propagator.h does, but no step visits the whole scope. Removing a
// value that the flow does not use moves nothing. Removing one that it uses is one augmentation.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_FLOW_INCREMENTAL_FLOW_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_FLOW_INCREMENTAL_FLOW_H_

#include <memory>

#include "propagators/network/flow/flow_network.h"
#include "propagators/network/incremental_minimum.h"
#include "propagators/network/prices.h"

namespace trailbound::internal {

// The prices outlive the result.
std::unique_ptr<IncrementalMinimum> MakeIncrementalFlow(FlowNetwork network, const Prices& prices);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_FLOW_INCREMENTAL_FLOW_H_
