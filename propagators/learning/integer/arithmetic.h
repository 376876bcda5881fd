// Minimum, absolute value, product and division, each in force while a literal holds.
//
// Products and quotients reason on magnitudes, where they are monotone, and clauses give the signs.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ARITHMETIC_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ARITHMETIC_H_

#include <span>

#include "engine/learning/solver.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

void AddMinimum(Solver& solver, std::span<const Shifted> operands, Shifted result,
                Literal condition);
void AddAbsolute(Solver& solver, Shifted x, Shifted result, Literal condition);
void AddProduct(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition);
// Both round the quotient towards 0, and forbid a divisor of 0.
void AddQuotient(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition);
void AddRemainder(Solver& solver, Shifted x, Shifted y, Shifted result, Literal condition);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_ARITHMETIC_H_
