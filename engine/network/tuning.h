// The parameters of the cost network and its propagators.
#ifndef TRAILBOUND_ENGINE_NETWORK_TUNING_H_
#define TRAILBOUND_ENGINE_NETWORK_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kEngineNetworkTuning[] = {
    SwitchRow("engine.slow_checks", false, "Checks incremental state against a rebuild from scratch"),
    IntegerRow("engine.wide_arity", 256, 2, 1e6, "A global function of this many variables keeps its minimum incrementally between pooled moves"),
    IntegerRow("engine.extensions", 2000, 0, 1e5, "The moves with extension in one fixpoint, before it settles for GAC*"),
    IntegerRow("engine.extensions_per_function", 30, 0, 1000, "Is added to engine.extensions for each variable and function"),
    SwitchRow("engine.elimination", true, "Eliminates variables with at most two neighbours during search"),
    IntegerRow("pooling.max_idle_moves", 1, 0, 16, "Between two removals of values, the most pooled moves of one function that leave the bound as it is"),
    IntegerRow("pooling.max_moves", 32, 1, 1000, "Between two removals of values, the most pooled moves of one function that raise the bound"),
    RealRow("pooling.wide_share", 0.0625, 0, 8, "A wide function makes a pooled move once this share of its scope has changed, or it would close this share of the gap"),
    IntegerRow("flow.few_nodes", 32, 0, 256, "A wide flow with this few nodes finds the distances between them all"),
    IntegerRow("enumeration.max_tuples", 256, 1, 1e4, "A function known only by its costs is listed once this few tuples are left"),
    IntegerRow("rows.max_entries", 3e6, 0, 1e9, "Past this many values in a network's propagators, long lists of rows are only checked"),
    IntegerRow("table.wake_size", 2e4, 1, 1e9, "A dense table waits until it has this few tuples left"),
};
// clang-format on
TB_DECLARE_TUNING(kEngineNetworkTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_TUNING_H_
