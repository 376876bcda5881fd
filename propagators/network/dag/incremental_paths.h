// The shortest path through a long LayeredGraph, as prices change.
//
// Each boundary of the forward and backward tables is kept less its least cost. Most automata soon
// forget where they were, so a change then travels only a few layers before a boundary comes out as
// it was, and only the reduced costs of those layers change. One that counts may never forget.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_INCREMENTAL_PATHS_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_INCREMENTAL_PATHS_H_

#include <memory>

#include "propagators/network/dag/layered_graph.h"
#include "propagators/network/incremental_minimum.h"
#include "propagators/network/prices.h"

namespace trailbound::internal {

// The graph and the prices outlive the result.
std::unique_ptr<IncrementalMinimum> MakeIncrementalPaths(const LayeredGraph& graph,
                                                         const Prices& prices, Cost top);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_INCREMENTAL_PATHS_H_
