// Each function's cost from its definition, with no propagation: the judge of every other layer.
#ifndef TRAILBOUND_MODEL_EVALUATE_H_
#define TRAILBOUND_MODEL_EVALUATE_H_

#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

// `tuple` has one value per position of the scope. Saturates at kForbidden.
Cost Evaluate(const Function& function, Tuple tuple);

// `assignment` has one value per variable of the problem.
Cost EvaluateIn(const Function& function, Tuple assignment);

// The sum over all functions, saturating at kForbidden. The caller compares it with `top`.
Cost TotalCost(const Problem& problem, Tuple assignment);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_EVALUATE_H_
