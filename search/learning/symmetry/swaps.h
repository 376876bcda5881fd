// The automorphisms of a labelled graph that exchange two of its parts and leave the rest alone.
//
// Colour refinement says which vertices may be alike. From two of them, an exchange is grown
// outwards for as long as their neighbourhoods differ, with a guess where several would do, and it
// is then checked edge by edge. So some swaps may be missed, but none is wrong.
#ifndef TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SWAPS_H_
#define TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SWAPS_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "base/meter.h"

namespace trailbound::internal::learning {

// Undirected. Edges may repeat, and may join a vertex to itself.
struct LabelledGraph {
  struct Edge {
    int from;
    int to;
    int label;
  };

  std::vector<int> colours;  // By vertex.
  std::vector<Edge> edges;
};

// The pairs of vertices that change places.
using Swap = std::vector<std::pair<int, int>>;

// Where several parts are alike, each is swapped with the next. The work is linear in the graph,
// and the same graph gives the same swaps unless the meter stops.
std::vector<Swap> FindSwaps(const LabelledGraph& graph, Meter& meter);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_SYMMETRY_SWAPS_H_
