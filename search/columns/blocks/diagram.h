// A layered graph whose paths are a block's tuples, at the cost of the factors: their product, with
// the nodes that have the same future merged.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCKS_DIAGRAM_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCKS_DIAGRAM_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/cost.h"
#include "search/columns/blocks/factors.h"

namespace trailbound::internal {

struct Diagram {
  struct Arc {
    int32_t to;
    int32_t value;
    Cost cost;

    auto operator<=>(const Arc&) const = default;
  };

  auto operator<=>(const Diagram&) const = default;

  int num_layers() const { return static_cast<int>(ends.size()) - 1; }
  // Nodes are numbered from the sink, 0, up to the root. Those that read a layer are
  // from end(layer + 1) to before end(layer).
  int end(int layer) const { return ends[layer]; }
  int root() const { return end(0) - 1; }
  bool empty() const { return arcs.empty(); }  // No tuple is allowed.
  std::span<const Arc> leaving(int node) const {
    return {arcs.data() + first_arcs[node], arcs.data() + first_arcs[node + 1]};
  }

  std::vector<int> ends;
  std::vector<int> first_arcs;
  std::vector<Arc> arcs;
};

// `values` has those allowed at each layer. Empty if the product has more than `most_arcs`, or the
// meter stops.
std::optional<Diagram> MakeDiagram(const std::vector<std::vector<int>>& values,
                                   const std::vector<std::unique_ptr<LayerFactor>>& factors,
                                   Cost top, int64_t most_arcs, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCKS_DIAGRAM_H_
