// Makes schedules out of orders of the tasks, and prices out of schedules.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_ORDERS_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_ORDERS_H_

#include <vector>

#include "base/meter.h"
#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/paths.h"

namespace trailbound::internal {

struct MachineSchedule {
  Cost cost = kForbidden;
  std::vector<int> starts;  // By task; empty if there is no schedule.
};

// Times the order exactly, and then moves and swaps tasks while that gains, for about `work`.
MachineSchedule ScheduleFrom(const std::vector<int>& order, const OneMachine& machine, int64_t work,
                             Meter& meter);

// Prices at which that schedule is about as short as any path. All 0 if there is no schedule.
TaskPrices PricesAround(const MachineSchedule& schedule, const OneMachine& machine, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_ORDERS_H_
