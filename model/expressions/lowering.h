// Turns statements about expressions into a problem's cost functions.
//
// It recovers the functions that one would write by hand. The terms on a few small variables become
// a table. A sum's distance from a range becomes a soft row over the problem's own variables,
// counts on one scope a cardinality, sliding windows one function, and a row's sliding rules an
// automaton. What is left gets helper variables. Each helper equals one node in every solution, so
// the solutions and their costs stay one to one.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_LOWERING_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_LOWERING_H_

#include <memory>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "base/meter.h"
#include "model/builders.h"
#include "model/expressions/graph.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

class Helpers;

struct Helper {
  VarId variable = 0;
  Node node = {};
  Numbering numbers;
};

class Lowering {
 public:
  // Both outlive this, and both grow: the problem by helpers, functions and units.offset. Its
  // variables are those that the graph speaks of. Either may be added to between the calls below.
  // If there is a meter, it is for Finish() alone.
  Lowering(Graph& graph, Problem& problem, Meter* meter = nullptr);
  ~Lowering();

  void Require(Node condition) { required_.push_back(condition); }
  // Adds weight * node to what is minimised. The weight has either sign.
  void Minimize(Node node, Cost weight = 1) { objective_.push_back({node, weight}); }

  // For a function that the caller builds and adds: a variable that equals the node,
  VarId VariableOf(Node node);
  const Numbering& NumbersOf(VarId x) const;
  // or a scope whose values are the nodes'. If not `listed`, it has `numbers` for `values`.
  build::Scope ScopeOf(std::span<const Node> nodes, bool listed = true);

  // Call it once. It also requires the premises that the graph still holds, and reports its fault.
  // It is cancelled if the meter stops.
  absl::Status Finish();

  // In the order of their variables.
  const std::vector<Helper>& helpers() const;

 private:
  void LowerAll();

  Graph& graph_;
  Meter endless_;
  std::unique_ptr<Helpers> helpers_;
  std::vector<Node> required_;
  std::vector<Term> objective_;
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_LOWERING_H_
