// The parameters of the shortest paths through time.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_TUNING_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchTimeIndexedTuning[] = {
    IntegerRow("time_indexed.max_starts", 2e6, 0, 5e7, "The most tasks times units of time, over all machines"),
    IntegerRow("time_indexed.graph_kilobytes", 1 << 17, 0, 1 << 22, "The largest graph of sequences; three may exist at once"),
    IntegerRow("time_indexed.patience", 10, 1, 1000, "The steps between two looks at the prices' progress, besides those for the tasks"),
    RealRow("time_indexed.least_gain", 0.03, 0.001, 1, "The prices are left alone once they close less of the gap between two looks"),
    IntegerRow("time_indexed.steps_per_pruning", 16, 1, 1000, "The changes of prices between two removals by reduced cost"),
    IntegerRow("time_indexed.first_descent", 1e8, 0, 1e10, "The most work on moving and swapping tasks for a first schedule"),
    RealRow("time_indexed.descent_share", 0.2, 0, 10, "The work on moving and swapping tasks in later schedules, as a part of that on shortest paths"),
    RealRow("time_indexed.first_step", 0.02, 0.001, 10, "The first change of the prices, as a part of their mean"),
    RealRow("time_indexed.linked_reach", 0.03, 0, 10, "The graph of adjacent tasks first keeps the schedules that cost up to this part above the bound"),
    RealRow("time_indexed.trial_reach", 0.001, 0, 10, "The graph that remembers visited tasks first keeps the schedules that cost up to this part above the bound"),
    RealRow("time_indexed.whole_merit", 10, 0.01, 100, "Multiplies its share when the machines are the whole problem"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchTimeIndexedTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_TUNING_H_
