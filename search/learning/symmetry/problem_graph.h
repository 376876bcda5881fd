// A problem as a labelled graph, each of whose automorphisms leaves every total as it is.
//
// Variable x is vertex x. A function has a vertex for each of its parts that could change places
// with another: its rows, tuples, symbols, entries or tasks. Values have vertices too, and can be
// exchanged unless some function does arithmetic on their variable.
#ifndef TRAILBOUND_SEARCH_LEARNING_SYMMETRY_PROBLEM_GRAPH_H_
#define TRAILBOUND_SEARCH_LEARNING_SYMMETRY_PROBLEM_GRAPH_H_

#include <optional>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "search/learning/symmetry/swaps.h"

namespace trailbound::internal::learning {

struct ProblemGraph {
  static constexpr int kNone = -1;

  LabelledGraph graph;
  std::vector<int> first_values;  // By variable: the first of its values' vertices, or kNone.
};

// Nothing if it would be too large, or the meter stops.
std::optional<ProblemGraph> DrawProblem(const Problem& problem, Meter& meter);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_SYMMETRY_PROBLEM_GRAPH_H_
