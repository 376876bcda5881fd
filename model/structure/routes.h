// The routes in a model: successors under a required circuit, and the quantities, such as loads,
// times and vehicles, that each node passes to the next.
#ifndef TRAILBOUND_MODEL_STRUCTURE_ROUTES_H_
#define TRAILBOUND_MODEL_STRUCTURE_ROUTES_H_

#include <optional>
#include <span>
#include <vector>

#include "model/expressions/graph.h"
#include "model/structure/shapes.h"

namespace trailbound::internal::expr {

struct Routes {
  // A required test of factor * quantity[successor] + other terms, where the factor is 1 or -1.
  struct Leg {
    RangeTest test;
    Node next = {};  // The quantity at the successor.
    int factor = 1;
    std::vector<Node> unless;  // The test is waived where one of these holds.

    // Whether it holds the next quantity up, or down. An equality does both.
    bool bounds_below() const { return factor > 0 ? test.low > -kBeyond : test.high < kBeyond; }
    bool bounds_above() const { return factor > 0 ? test.high < kBeyond : test.low > -kBeyond; }
  };
  struct Quantity {
    std::vector<Node> at;                     // For each node. It may stop short of the last.
    std::vector<std::optional<Leg>> leaving;  // For each node.
  };

  int size() const { return static_cast<int>(successors.size()); }

  Node circuit = {};
  bool optional_nodes = false;
  std::vector<ShiftedVariable> successors;  // No variable is there twice.
  std::vector<Quantity> quantities;
  // The nodes at which a quantity starts afresh, and so a route does. Ascending.
  std::vector<int> depots;
};

// No two share a successor.
std::vector<Routes> FindRoutes(const Graph& graph, std::span<const Node> required);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_STRUCTURE_ROUTES_H_
