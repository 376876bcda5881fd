// Penalised rows as a LayeredGraph. A state is the partial sums of the rows that are under way.
//
// A row pays as soon as a cost is certain, and forgets what can no longer matter. So windows that
// slide along the scope need states for one window's width, and a count needs no more than its
// range.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_ROW_GRAPH_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_ROW_GRAPH_H_

#include <optional>
#include <span>

#include "propagators/network/dag/layered_graph.h"
#include "propagators/network/linear/dense_row.h"

namespace trailbound::internal {

// The graph has a layer for each of `positions`, which are in rising order and include the rows'.
// `sizes` is indexed by position. Empty if it would take more than about `max_arcs`.
std::optional<LayeredGraph> RowGraph(std::span<const DenseRow> rows, std::span<const int> positions,
                                     std::span<const int> sizes, Cost top, int64_t max_arcs);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_ROW_GRAPH_H_
