// Lowers conditions that should hold.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_IMPOSE_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_IMPOSE_H_

#include <span>

#include "model/expressions/helpers.h"

namespace trailbound::internal::expr {

// Adds the cost `weight` wherever the condition fails.
//
// A node's bounds may rest on the very condition that is imposed here (see Graph::Assume). So a
// range is never dropped because of the bounds of what it tests, only because of its operands'.
void Impose(Helpers& helpers, Node condition, Cost weight);

// Among nodes that are required to differ, a value's count is at most 1. Tightens such sums.
void BoundCountsOfDifferent(Helpers& helpers, std::span<const Node> required);

// Adds goal.Penalty(node), for a kDistinct node of listable operands and a linear goal.
void AddDistinctPenalty(Helpers& helpers, Node node, const Row& goal);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_IMPOSE_H_
