// Forbids short cycles among the arcs that are chosen.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_CIRCUIT_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_CIRCUIT_H_

#include <vector>

#include "engine/learning/solver.h"

namespace trailbound::internal::learning {

struct CircuitArc {
  int from = 0;
  int to = 0;
  Literal chosen;  // On a Boolean.
};

// If `condition`, one chosen arc enters each node, and those that are no loops form one cycle or
// none. The caller sees to it that one leaves each node. Two nodes have at most one arc each way.
void AddCircuit(Solver& solver, int num_nodes, std::vector<CircuitArc> arcs, Literal condition);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_CIRCUIT_H_
