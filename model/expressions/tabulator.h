// Lists a node's value on every tuple of a few variables.
//
// Models repeat one expression on many variables. Nodes that differ only in which variables they
// read, and not in those variables' values, have one shape, and their table is computed once.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_TABULATOR_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_TABULATOR_H_

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

inline std::span<const Node> SupportOf(const Entry& entry) {
  return {entry.support.data(), entry.support.size()};
}
inline std::span<const Node> OperandsOf(const Entry& entry) {
  return {entry.operands.data(), entry.operands.size()};
}

// Every node given to it has a size below Entry::kMaxSize. It charges its work, and never polls.
class Tabulator {
 public:
  using Shape = std::vector<int64_t>;

  // Whether the node's table over its support has at most `tuples`, and is quick to compute.
  static bool IsQuick(const Entry& entry, int64_t tuples);

  // Both outlive this. The graph may grow meanwhile.
  Tabulator(const Graph& graph, Meter& meter) : graph_(graph), meter_(meter) {}

  // The values, in dense order. The node depends on all else through `inputs`, each of which takes
  // the numbers of the variable in its place.
  std::vector<int64_t> Compute(Node node, std::span<const Node> inputs,
                               std::span<const Node> variables);
  std::vector<int64_t> Compute(Node node) {
    return Compute(node, SupportOf(graph_[node]), SupportOf(graph_[node]));
  }
  // The same, kept as long as this. Nodes of one shape get one object.
  const std::vector<int64_t>& Shared(Node node, std::span<const Node> inputs,
                                     std::span<const Node> variables);
  const std::vector<int64_t>& Shared(Node node) {
    return Shared(node, SupportOf(graph_[node]), SupportOf(graph_[node]));
  }
  // The values in all that it keeps.
  int64_t num_kept() const { return num_kept_; }

  Shape ShapeOf(Node node, std::span<const Node> inputs, std::span<const Node> variables);
  // A number that variables share only if they have the same values in the same order.
  int DomainOf(Node variable);
  // Room for a Cone.
  std::vector<int64_t>& scratch() { return scratch_; }

 private:
  void AppendShape(Node node, std::span<const Node> inputs, Shape& shape) const;

  const Graph& graph_;
  Meter& meter_;
  std::map<Shape, std::vector<int64_t>> tables_;
  int64_t num_kept_ = 0;
  std::map<std::vector<int64_t>, int> domain_numbers_;
  std::vector<int> domains_;  // By VarId. Negative until it is asked for.
  std::vector<int64_t> scratch_;
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_TABULATOR_H_
