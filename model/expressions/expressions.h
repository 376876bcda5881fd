// The part of a problem that is stated as expressions: conditions that must hold, and a weighted
// sum to minimise. Local search and the rewrites work on it as it is. The exact methods take it
// through flatten.h.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_EXPRESSIONS_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_EXPRESSIONS_H_

#include <vector>

#include "model/cost.h"
#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

struct Expressions {
  // The objective less `least`, or kForbidden where a required condition fails.
  Cost CostOf(Tuple assignment) const;

  Graph graph;  // Over the problem's variables. It holds no premise: they are among the required.
  std::vector<Node> required;
  std::vector<Term> objective;  // The weights have either sign.
  // No allowed assignment has a smaller objective. This much of Units::offset stands for it.
  Wide least = 0;
};

// The least that the terms can add up to, by their bounds.
Wide LeastOf(const Graph& graph, const std::vector<Term>& terms);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_EXPRESSIONS_H_
