// A problem seen as a heaviest stable set: cliques, set packing, auctions, selections with clashes.
//
// That is possible when every function but the unary ones only forbids pairs of values, and each
// variable has an idle value that is in no such pair. The vertices are the values that are cheaper
// than their variable's idle one, weighted by the difference.
#ifndef TRAILBOUND_SEARCH_STABLE_SET_CONFLICT_GRAPH_H_
#define TRAILBOUND_SEARCH_STABLE_SET_CONFLICT_GRAPH_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "model/problem.h"

namespace trailbound::internal {

struct StableSetGraph {
  struct Vertex {
    VarId variable;
    ValueIndex value;
    Cost weight;
  };

  int size() const { return static_cast<int>(vertices.size()); }
  int words() const { return (size() + 63) / 64; }
  // A bit for each vertex that cannot be chosen with `v`.
  const uint64_t* conflicts(int v) const { return &matrix[static_cast<size_t>(v) * words()]; }

  std::vector<Vertex> vertices;  // Those with the fewest conflicts first.
  std::vector<uint64_t> matrix;
  int64_t num_conflicts = 0;  // Each pair counts twice.
  Assignment idle;
  Cost idle_cost = 0;  // A stable set's assignment costs this less its weight.
};

// Empty if the normal problem has no such form, or more than `max_values` values.
std::optional<StableSetGraph> FindConflictGraph(const Problem& problem, int max_values);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_STABLE_SET_CONFLICT_GRAPH_H_
