// Solves from the stepwise engine's present node. Throws on misuse (see errors.h).
//
// Branch and bound first has a short turn on the engine's own network, which is built, propagated
// and has its conflict weights already. What that does not prove goes to the whole solver.
#ifndef TRAILBOUND_API_STEPWISE_SOLVE_NODE_H_
#define TRAILBOUND_API_STEPWISE_SOLVE_NODE_H_

#include "api/stepwise/engine_data.h"
#include "trailbound/solve.h"

namespace trailbound::api {

// The stepper is at a fixpoint, and is left there.
Result SolveNode(EngineData& engine, const Options& options);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_SOLVE_NODE_H_
