// Linear rows that say which optional tasks fit into windows of time together. The other scheduling
// propagators count a task only once it is present, and the LP sees none of them.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ENERGY_ROWS_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ENERGY_ROWS_H_

#include <cstdint>
#include <span>

#include "engine/learning/solver.h"
#include "propagators/learning/scheduling/activity.h"

namespace trailbound::internal::learning {

// They are redundant beside a resource of at most this capacity.
void AddEnergyRows(Solver& solver, std::span<const Activity> activities, int64_t capacity);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_SCHEDULING_ENERGY_ROWS_H_
