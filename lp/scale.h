// Multiplying a function's costs by a constant.
#ifndef TRAILBOUND_LP_SCALE_H_
#define TRAILBOUND_LP_SCALE_H_

#include "model/problem.h"

namespace trailbound::internal {

// A cost that was `top` or more is `top` * `scale` or more, which must not exceed kMaxCost.
Function ScaleFunction(Function function, Cost scale, Cost top);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_SCALE_H_
