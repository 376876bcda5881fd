// The loads in a model: required limits on the total size of the items that take one value, a bin.
#ifndef TRAILBOUND_SEARCH_RELAXATIONS_LOADS_H_
#define TRAILBOUND_SEARCH_RELAXATIONS_LOADS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "model/structure/structure.h"

namespace trailbound::internal::expr {

struct Load {
  int64_t bin = 0;
  std::vector<Term> items;  // Variables, ascending, with their sizes, which are positive.
  int64_t capacity = 0;
  std::optional<Node> opener;  // A condition without which the bin holds none of the items.
};

// The variable and the number, if the node says that they are equal.
std::optional<std::pair<Node, int64_t>> AsChoice(const Graph& graph, Node node);

// One load for each of some bins, such as their weights. Their volumes would be another.
struct Dimension {
  // The least that the item takes up, in whichever bin it may go. 0 if some bin does not count it.
  int64_t SizeOf(const Graph& graph, Node item) const;
  int64_t LargestCapacity() const;

  std::map<int64_t, Load> loads;  // By bin.
};

// The k-th has each bin's k-th load.
std::vector<Dimension> FindDimensions(Structure& structure);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_SEARCH_RELAXATIONS_LOADS_H_
