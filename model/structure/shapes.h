// Reads the common shapes of node: sums, comparisons, disjunctions and shifted variables.
#ifndef TRAILBOUND_MODEL_STRUCTURE_SHAPES_H_
#define TRAILBOUND_MODEL_STRUCTURE_SHAPES_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

struct LinearSum {
  std::vector<Term> terms;  // None is a sum or a constant, and no node is there twice.
  int64_t constant = 0;
};
// Empty if that would take more than `most_steps`.
std::optional<LinearSum> Linearized(const Graph& graph, std::vector<Term> terms,
                                    int64_t most_steps);

// low <= sum <= high. An end that can never be passed is +-kBeyond.
struct RangeTest {
  Node sum = {};
  int64_t low = -kBeyond;
  int64_t high = kBeyond;
};
std::optional<RangeTest> AsRangeTest(const Graph& graph, Node condition);

// Conditions of which one holds, or all hold, just when this one does. It may be the only one.
std::vector<Node> DisjunctsOf(const Graph& graph, Node condition);
std::vector<Node> ConjunctsOf(const Graph& graph, Node condition);

// variable + offset, or a constant.
struct ShiftedVariable {
  std::optional<Node> variable;
  int64_t offset = 0;
};
std::optional<ShiftedVariable> AsShiftedVariable(const Graph& graph, Node node);

// The variables below a node, ascending. Empty if there are more than `most`, or it is large.
std::vector<VarId> FewVariablesOf(const Graph& graph, Node node, int most);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_STRUCTURE_SHAPES_H_
