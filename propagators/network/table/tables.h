// Chooses the propagator for a table.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_TABLE_TABLES_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_TABLE_TABLES_H_

#include "engine/network/network.h"
#include "model/problem.h"

namespace trailbound::internal {

// `function` is a table of a normal problem. If `auto_consistency`, a large one waits for its
// domains to shrink.
void AddTable(Network& network, const Function& function, Consistency consistency,
              bool auto_consistency);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_TABLE_TABLES_H_
