// The values of expressions, from their definitions. This is the judge of the lowering.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_VALUES_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_VALUES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/cost.h"
#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

// Every node's value under one assignment.
class Values {
 public:
  // `assignment` has value indices. Variables past its end, such as helpers, count as 0.
  Values(const Graph& graph, Tuple assignment);

  int64_t operator[](Node node) const { return values_[static_cast<int>(node)]; }

 private:
  std::vector<int64_t> values_;
};

// Of a node above the variables, given a value for each operand.
int64_t ValueGiven(const Graph& graph, const Entry& entry, std::span<const int64_t> operands);
// Likewise for an operation, whose operands it may overwrite.
int64_t ResultOf(Operator op, std::span<int64_t> operands);

// One node as a function of some nodes below it, through which it depends on all else.
class Cone {
 public:
  // `scratch` is room that cones may share.
  Cone(const Graph& graph, Node root, std::span<const Node> leaves, std::vector<int64_t>& scratch);

  // Given a value for each leaf.
  int64_t At(std::span<const int64_t> values);
  int64_t At(int64_t value) { return At({&value, 1}); }

 private:
  const Graph& graph_;
  Node root_;
  std::vector<Node> leaves_;
  std::vector<Node> steps_;  // Ascending.
  std::vector<int64_t>& scratch_;
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_VALUES_H_
