// A variable is at least one of several others. That is half of a minimum, a maximum, an absolute
// value or an element: differences make the other half.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ALTERNATIVES_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ALTERNATIVES_H_

#include <vector>

#include "engine/learning/solver.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

struct Alternative {
  Shifted value;
  Literal open = kTrue;
};

// If `condition`, then some alternative is open and has a value of at most `result`.
void AddAtLeastOneOf(Solver& solver, Shifted result, std::vector<Alternative> alternatives,
                     Literal condition = kTrue);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ALTERNATIVES_H_
