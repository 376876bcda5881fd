// The propagator of a function known only by its code.
//
// While few tuples are left it goes through them all, which is exact. Before that it asks the
// oracle for its minimum under prices, and if the oracle has none, it waits.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_CUSTOM_ORACLE_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_CUSTOM_ORACLE_H_

#include <memory>

#include "engine/network/propagator.h"
#include "model/problem.h"

namespace trailbound::internal {

// The function's form is Opaque, and it outlives the result.
std::unique_ptr<Propagator> MakeOraclePropagator(State& state, const Function& function);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_CUSTOM_ORACLE_H_
