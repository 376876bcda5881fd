// Recovers cost functions from an objective.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_OBJECTIVE_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_OBJECTIVE_H_

#include <vector>

#include "model/expressions/helpers.h"

namespace trailbound::internal::expr {

// Multiplies the sums out. Adds their constant to the problem's cost, and returns the other terms.
std::vector<Term> OpenObjective(Helpers& helpers, const std::vector<Term>& objective);

// Adds such terms to the problem's cost.
void LowerTerms(Helpers& helpers, const std::vector<Term>& terms);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_OBJECTIVE_H_
