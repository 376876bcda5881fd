// Gives a network the LP that a plan asks for.
#ifndef TRAILBOUND_SEARCH_TREE_ATTACH_LP_H_
#define TRAILBOUND_SEARCH_TREE_ATTACH_LP_H_

#include <vector>

#include "engine/network/network.h"
#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::internal {

// LP propagators enforce `consistency`. Returns, for each of the problem's functions, whether one
// of them has taken it over. The whole network's LP takes over none: it is a second bound.
std::vector<bool> AttachLp(Network& network, const Problem& problem, LpMode mode, Conjoin conjoin,
                           Consistency consistency);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_ATTACH_LP_H_
