// The rules over integers as expressions, so that a rule means the same to the analysis whether it
// was stated as a struct or as an expression.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_

#include <optional>

#include "model/problem.h"

namespace trailbound::internal::expr {

// The same variables, and the same total for every assignment. Empty if it has neither expressions
// nor a circuit or tasks, or if there is no such rule to raise.
std::optional<Problem> RaiseRules(const Problem& problem);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_
