// A host's propagator under clause learning. All prices are 0, so its minimum bounds the function's
// own cost. A reason is the values that its positions have lost.
#ifndef TRAILBOUND_PROPAGATORS_HOST_LEARNING_ADAPTER_H_
#define TRAILBOUND_PROPAGATORS_HOST_LEARNING_ADAPTER_H_

#include <vector>

#include "engine/learning/solver.h"
#include "propagators/host/host_run.h"
#include "propagators/learning/integer/expression.h"

namespace trailbound::internal::learning {

// values[position][a] holds when the position takes that value. `code` outlives the solver.
void AddHostConstraint(Solver& solver, const HostCode& code,
                       std::vector<std::vector<Literal>> values, Shifted cost);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_HOST_LEARNING_ADAPTER_H_
