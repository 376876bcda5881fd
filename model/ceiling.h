// Upper bounds on the costs that allowed assignments take. Files often carry a `top` near 2^59;
// a tight one lets propagators use narrow lanes and plain arithmetic.
#ifndef TRAILBOUND_MODEL_CEILING_H_
#define TRAILBOUND_MODEL_CEILING_H_

#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

// At least every cost below `top` that the function can take, and at most `top`.
Cost MaxAllowedCost(const Problem& problem, const Function& function);

// The smallest `top` that we can show to forbid the same assignments as the problem's own.
Cost TightTop(const Problem& problem);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_CEILING_H_
