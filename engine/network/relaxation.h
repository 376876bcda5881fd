// A second lower bound, worked out from the original costs and the current domains alone: the LP of
// the whole network. It moves no cost, so a node's bound is the larger of it and c0, never the sum.
#ifndef TRAILBOUND_ENGINE_NETWORK_RELAXATION_H_
#define TRAILBOUND_ENGINE_NETWORK_RELAXATION_H_

#include "engine/network/state.h"
#include "model/cost.h"

namespace trailbound::internal {

class Relaxation {
 public:
  virtual ~Relaxation() = default;

  // Runs when all else is at its fixpoint, and again after any removal that it makes has been
  // propagated. Returns a lower bound on the totals that are below the upper bound; one that
  // reaches the upper bound, as it must after a removal that failed, is failure.
  virtual Cost Propagate(State& state) = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_RELAXATION_H_
