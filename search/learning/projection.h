// A bound by clause learning on a simpler problem.
//
// A model often has a fine variable, such as a slot, from which tables derive coarse ones, such as
// its period. Most costs are then on the coarse ones. Without the fine variables and their
// functions the problem is a relaxation, in which cores are much easier to find.
#ifndef TRAILBOUND_SEARCH_LEARNING_PROJECTION_H_
#define TRAILBOUND_SEARCH_LEARNING_PROJECTION_H_

#include <memory>

#include "model/structure/patterns.h"
#include "search/method.h"

namespace trailbound::internal {

// Null unless that drops a good part of the values, and keeps most of the functions that have
// costs.
std::unique_ptr<Method> MakeProjectedBound(const Context& context, const Patterns& patterns);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_PROJECTION_H_
