// The parameters of the tree search.
#ifndef TRAILBOUND_SEARCH_TREE_TUNING_H_
#define TRAILBOUND_SEARCH_TREE_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchTreeTuning[] = {
    IntegerRow("tree.max_unsplit_domain", 10, 2, 1e6, "Larger domains are halved"),
    IntegerRow("tree.max_scanned_variables", 2000, 1, 1e9, "The most variables that a choice looks at"),
    SwitchRow("tree.level_on_tables", true, "A consistency that is asked for holds for tables too; if off, they keep EDAC"),
    SwitchRow("tree.last_conflict", true, "Branches again on the variable that last failed"),
    SwitchRow("tree.follow_solution", true, "Tries the best solution's value first"),
    IntegerRow("tree.max_dive_backtracks", 1 << 14, 1, 1e9, "The most backtracks in one dive of best-first search"),
    IntegerRow("tree.warm_work", 1e7, 0, 1e12, "What a stepwise engine's own network may spend on a solve, before the whole solver takes over"),
    IntegerRow("tree.trail_megabytes", 96, 0, 1e6, "With a larger trail, branch and bound gets a fiftieth of its share"),
    IntegerRow("tree.work_per_replay", 10, 1, 1000, "Dives lengthen while replay takes more than one part in this of the work"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchTreeTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_TUNING_H_
