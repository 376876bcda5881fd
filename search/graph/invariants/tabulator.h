// Finds the nodes that are functions of one or two nodes with few values, and tabulates them.
//
// A model repeats a few shapes of expression on many variables, so each shape is tabulated once.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_TABULATOR_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_TABULATOR_H_

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/meter.h"
#include "model/expressions/graph.h"
#include "search/graph/invariants/wiring.h"

namespace trailbound::internal::graph {

class Tabulator {
 public:
  // The arguments outlive this. Only nodes that have users count.
  Tabulator(const expr::Graph& graph, std::span<const int> users, Wiring& wiring, Meter& meter);

  // The deepest node with few values of which this one is a function, other than itself.
  std::optional<expr::Node> SourceOf(expr::Node node) const;
  // That function.
  const Image* ImageOf(expr::Node node);

  struct Pair {
    std::array<expr::Node, 2> sides;
    const Matrix* matrix;
  };
  // The node as a function of two others, each a function of one variable, if they have no more
  // than `most_entries` pairs of values. With `range`, the matrix has the distance from that.
  std::optional<Pair> AsPair(expr::Node node, int64_t most_entries,
                             std::optional<expr::Interval> range = {});

 private:
  using Shape = std::vector<int64_t>;

  bool Admit(expr::Node source);
  std::optional<std::array<expr::Node, 2>> SidesOf(expr::Node node) const;
  // False if the node is too large.
  bool Describe(expr::Node node, std::span<const expr::Node> leaves, Shape& shape) const;

  const expr::Graph& graph_;
  Wiring& wiring_;
  Meter& meter_;
  std::vector<int> sources_;       // By node, or -1.
  std::vector<bool> is_admitted_;  // As a source.
  int64_t num_source_values_ = 0;
  absl::flat_hash_map<Shape, const Image*> images_;
  absl::flat_hash_map<Shape, const Matrix*> matrices_;
  Shape shape_;
  std::vector<int64_t> scratch_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_TABULATOR_H_
