// A way across the plateaus of a count or a maximum, where hardly any move changes the cost: demand
// a better cost outright, at the price of broken constraints, and then repair those.
#ifndef TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_
#define TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_

#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {

// Whether most changes from the present state leave the cost as it is.
bool IsOnPlateau(Toolkit& toolkit);

// Brings the cost to `ceiling` or below, breaking as little as it can. Returns whether it has.
bool Squeeze(Toolkit& toolkit, double ceiling);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_SQUEEZE_H_
