// Solutions from the LP, with no branching.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_DIVE_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_DIVE_H_

#include "engine/network/network.h"
#include "lp/network_lp.h"
#include "search/run/incumbent.h"

namespace trailbound::internal {

// Fixes the value that is nearest to being whole and solves again, until the solution is integral
// or `work` is spent, and offers it rounded. The network is at a fixpoint, and is left as it was.
void Dive(Network& network, NetworkLp& relaxation, Incumbent& incumbent, int64_t work);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_DIVE_H_
