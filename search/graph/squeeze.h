// A way across the plateaus of a count or a maximum, where hardly any move changes the cost: demand
// a better cost outright, at the price of broken constraints, and then repair those.
#ifndef TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_
#define TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_

#include <optional>

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {

// Whether most changes from the present state leave the cost as it is.
bool IsOnPlateau(Toolkit& toolkit);

// Demands a better cost than the present one, which is above `ceiling`. The inputs of a maximum
// each get a limit. Any other cost is brought down, breaking as little as it can. Returns the
// ceiling for the repairs, or nothing if it could not.
std::optional<double> Squeeze(Toolkit& toolkit, double ceiling);

// Takes back what that demanded of a maximum or a minimum.
void Release(Walk& walk);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_
