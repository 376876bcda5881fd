// The consistencies that concern one function at a time, written once against the contract.
//
// They follow Lee and Leung. With a propagator that gives only lower bounds they are Shum's relaxed
// consistencies. Each returns false on failure. Weak EDGAC* is in existential.cc.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_ENFORCE_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_ENFORCE_H_

#include "engine/network/propagator.h"

namespace trailbound::internal {

[[nodiscard]] bool EnforceStrongZeroInverse(Propagator& function);

// GAC*.
[[nodiscard]] bool FindSupports(Propagator& function);

// FDGAC*. Falls back on GAC* when the unary costs are too large to extend.
[[nodiscard]] bool FindFullSupports(Propagator& function);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_ENFORCE_H_
