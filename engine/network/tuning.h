// The parameters of the cost network and its propagators.
#ifndef TRAILBOUND_ENGINE_NETWORK_TUNING_H_
#define TRAILBOUND_ENGINE_NETWORK_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kEngineNetworkTuning[] = {
    SwitchRow("engine.slow_checks", false, "Checks incremental state against a rebuild from scratch"),
    IntegerRow("engine.wide_arity", 1024, 64, 1e6, "A function of this many variables runs only at some depths of a search"),
    IntegerRow("engine.wide_runs", 32, 1, 1e4, "How many depths those are"),
    IntegerRow("engine.extensions", 2000, 0, 1e5, "The moves with extension in one fixpoint, before it settles for GAC*"),
    IntegerRow("engine.extensions_per_function", 30, 0, 1000, "More of them, for each variable and function"),
    SwitchRow("engine.elimination", true, "Eliminates variables with at most two neighbours during search"),
    IntegerRow("pooling.max_idle_moves", 1, 0, 16, "A function's pooled moves between two removals that leave c0 as it is"),
    IntegerRow("pooling.max_moves", 32, 1, 1000, "A function's pooled moves between two removals that raise c0"),
    IntegerRow("enumeration.max_tuples", 256, 1, 1e4, "A function known only by its costs is listed once this few tuples are left"),
    IntegerRow("rows.max_entries", 3e6, 0, 1e9, "Past this many values in a network's propagators, long lists of rows are only checked"),
    IntegerRow("table.wake_size", 2e4, 1, 1e9, "A dense table waits until it has this few tuples left"),
};
// clang-format on
TB_DECLARE_TUNING(kEngineNetworkTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_TUNING_H_
