// The rows of a model with expressions, such as a nurse's days: variables along which small rules
// slide. They are found from which variables those rules read together, wherever they stand.
#ifndef TRAILBOUND_MODEL_STRUCTURE_ROWS_H_
#define TRAILBOUND_MODEL_STRUCTURE_ROWS_H_

#include <span>
#include <vector>

#include "model/expressions/expressions.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

struct Rows {
  std::vector<std::vector<VarId>> variables;  // No variable is in two.
  // For each variable, another that is only ever paired with it, as a room is with a period; or -1.
  std::vector<VarId> companions;
};

// `roots` are the required conditions and the terms of the objective.
Rows FindRows(const Problem& problem, std::span<const Node> roots);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_STRUCTURE_ROWS_H_
