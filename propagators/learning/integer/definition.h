// The fall-back for any function: its definition, consulted once one variable is left.
//
// The reason is the other variables' values, so it teaches little, but it is always right.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_DEFINITION_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_DEFINITION_H_

#include <functional>
#include <vector>

#include "engine/learning/solver.h"
#include "model/cost.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

struct Argument {
  Shifted value;
  std::vector<Literal> equals;  // Empty, or for each value from 0 on, that it is the one.
};

// result >= least(the arguments' values). `least` returns at most 2^61.
void AddDefinedBound(Solver& solver, std::vector<Argument> arguments,
                     std::function<int64_t(Tuple)> least, Shifted result);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_DEFINITION_H_
