// Tasks on one machine.
//
// Each pair has a Boolean for its order, which is what the search branches on and learns about, so
// neither grows with the horizon. Differences then find the detectable precedences. Overload
// checking and edge finding reason on sets of tasks.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_NO_OVERLAP_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_NO_OVERLAP_H_

#include <vector>

#include "engine/learning/solver.h"
#include "propagators/learning/scheduling/activity.h"

namespace trailbound::internal::learning {

// Of any two that are present, one ends by the other's start. Demands are not read.
void AddNoOverlap(Solver& solver, std::vector<Activity> activities);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_NO_OVERLAP_H_
