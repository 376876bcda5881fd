#include "model/expressions/expressions.h"

#include "model/expressions/values.h"

namespace trailbound::internal::expr {

Cost Expressions::CostOf(Tuple assignment) const {
  const Values values(graph, assignment);
  for (const Node condition : required) {
    if (values[condition] != 1) return kForbidden;
  }
  Wide total = -least;
  for (const Term& term : objective) total += Wide{term.coefficient} * values[term.node];
  return Saturate(total);
}

Wide LeastOf(const Graph& graph, const std::vector<Term>& terms) {
  Wide least = 0;
  for (const auto& [node, weight] : terms) {
    least += Wide{weight} * (weight > 0 ? graph[node].low : graph[node].high);
  }
  return least;
}

}  // namespace trailbound::internal::expr
