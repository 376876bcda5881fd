// A required condition as a limit on one variable: it holds if a guard does, or if the variable
// reaches one of some floors. A ceiling is a floor of the variable's negation.
#ifndef TRAILBOUND_MODEL_REWRITE_FLOORS_H_
#define TRAILBOUND_MODEL_REWRITE_FLOORS_H_

#include <cstdint>
#include <vector>

#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

// Calls visit(variable, sign) for each free variable that the condition limits, once for each
// floor. The sign is 1 if rising helps the condition, and -1 if falling does.
template <typename Visit>
void ForEachLimited(const Draft& draft, const Requirement& condition, Visit visit) {
  const auto visit_terms = [&](const LinearRow& row) {
    if (!row.is_one_sided()) return;
    for (const auto& [node, coefficient] : row.terms) {
      if (draft.IsFree(node)) visit(node, (coefficient > 0) == row.has_low ? 1 : -1);
    }
  };
  if (condition.row && condition.disjuncts.empty()) visit_terms(*condition.row);
  for (const Literal& literal : condition.disjuncts) {
    if (const std::optional<LinearRow> row = ReadRow(draft.graph(), literal)) visit_terms(*row);
  }
}

// factor * sign * variable + the rest >= low, where the factor is positive.
struct Floor {
  int64_t factor = 1;
  std::vector<Term> rest;
  int64_t low = 0;
};

struct Limit {
  Limit(const Graph& graph, const Requirement& condition, Node variable, int sign);

  // Appends the nodes that it has besides.
  void AppendInputs(absl::InlinedVector<Node, 3>& inputs) const;
  // The condition once sign * variable is that number.
  Node At(Graph& graph, int64_t number) const;
  // The least for sign * variable at which it holds, where that is more than `lowest`.
  Node Least(Graph& graph, int64_t lowest) const;

  Literals guards;
  absl::InlinedVector<Floor, 1> floors;
};

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_FLOORS_H_
