// Solutions from the LP, with no branching.
#ifndef TRAILBOUND_SEARCH_LP_DIVE_H_
#define TRAILBOUND_SEARCH_LP_DIVE_H_

#include "engine/network.h"
#include "lp/network_lp.h"
#include "search/incumbent.h"

namespace trailbound::internal {

// Offers the LP's solution rounded. Then fixes the value that is nearest to being whole, and solves
// again, until the solution is integral. The network is at a fixpoint, and is left as it was.
void Dive(Network& network, NetworkLp& relaxation, Incumbent& incumbent);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LP_DIVE_H_
