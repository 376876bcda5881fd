// The parameters of the portfolio: which methods run, and when.
#ifndef TRAILBOUND_SEARCH_TUNING_H_
#define TRAILBOUND_SEARCH_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchTuning[] = {
    SwitchRow("method.tree", true, "Branch and bound with soft arc consistency"),
    SwitchRow("method.lp", true, "Branch and cut on the whole network's LP"),
    SwitchRow("method.stable_set", true, "Clique covers on bit sets, for dense conflict graphs"),
    SwitchRow("method.and_or", true, "AND/OR search on a tree decomposition"),
    SwitchRow("method.local", true, "Local search"),
    SwitchRow("method.neighbourhoods", true, "Large neighbourhood search"),
    SwitchRow("neighbourhoods.assumed", true, "Where clause learning leads, neighbourhoods are assumptions in one solver"),
    RealRow("neighbourhoods.assumed_share", 0.5, 0.01, 10, "Their share of the work, before their gains multiply it"),
    RealRow("schedule.patience", 8, 1, 100, "Local search keeps its raised share for this many times the work that its last better solution took"),
    IntegerRow("schedule.large_setup", 2e7, 0, 1e12, "Local search goes first where building the exact methods is this much work"),
    IntegerRow("schedule.guided", 4e8, 0, 1e12, "The work that search annotations get first, in free search"),
    IntegerRow("portfolio.local_after", 5e6, 0, 1e9, "The work after which local search joins in, on a small problem"),
    IntegerRow("portfolio.exact_delay", 5, 0, 100, "On a large one the exact methods wait so many times their setup"),
    SwitchRow("method.parts", true, "Adds up the optima of disjoint parts of a network of tables"),
    IntegerRow("parts.after", 5e8, 0, 1e12, "The work after which the search on disjoint parts starts"),
    SwitchRow("method.time_indexed", true, "Shortest paths through time, for tasks that may not overlap"),
    SwitchRow("method.learning", true, "Search with clause learning, on bounds and values"),
    SwitchRow("method.relaxations", true, "Bounds from bins, machines, routes, assignments and groups of terms in the expressions"),
    SwitchRow("method.projection", true, "Cores on the problem without the variables from which tables derive coarser ones"),
    IntegerRow("projection.after", 2e8, 0, 1e12, "The work after which cores on the projection start"),
    SwitchRow("method.blocks", true, "Branch and price on blocks of functions"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TUNING_H_
