// The forms over integers as expressions. A rule then means the same to the analysis whether it was
// stated as a struct or as an expression, and FlatZinc can hold it.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_

#include <functional>
#include <optional>
#include <vector>

#include "model/expressions/expressions.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

// Adds each function over integers to `into`, at the same costs, and returns the other functions.
// A weight of `top` or more is hard. Unless `by_distance`, a soft function must be a rule.
// `on_raised` is called after each function that is added.
std::vector<Function> Raise(std::vector<Function> functions, Cost top, bool by_distance,
                            Expressions& into,
                            const std::function<void(const Function&)>& on_raised = {});

// The same variables, and the same total for every assignment. Empty if it has neither expressions
// nor a circuit or tasks, or if there is no such rule to raise.
std::optional<Problem> RaiseRules(const Problem& problem);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_RAISE_H_
