// Tasks that share a resource: time-tabling, and overload checking by energy.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_CUMULATIVE_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_CUMULATIVE_H_

#include <cstdint>
#include <vector>

#include "engine/learning/solver.h"
#include "propagators/learning/scheduling/activity.h"

namespace trailbound::internal::learning {

// At no time do the present tasks demand more than the capacity, or than 0 if that is more.
void AddCumulative(Solver& solver, std::vector<Activity> activities, Shifted capacity);

// `overload` is at least the load above the capacity, summed over time. The tasks are present, and
// their durations and demands are fixed.
void AddSoftCumulative(Solver& solver, std::vector<Activity> activities, int64_t capacity,
                       Shifted overload);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_CUMULATIVE_H_
