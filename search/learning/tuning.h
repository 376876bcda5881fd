// The parameters of the search with clause learning.
#ifndef TRAILBOUND_SEARCH_LEARNING_TUNING_H_
#define TRAILBOUND_SEARCH_LEARNING_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchLearningTuning[] = {
    SwitchRow("learning.cores", true, "Raises the bound by unsatisfiable cores"),
    SwitchRow("learning.lp", true, "Prunes by the LP of the linear rows, with reasons from its reduced costs"),
    SwitchRow("learning.lp_cuts", true, "Adds rounding cuts to that LP at the root"),
    IntegerRow("learning.lp_rows", 4000, 1, 1e5, "The most rows that it holds at once"),
    IntegerRow("learning.lp_work", 5e6, 1e3, 1e10, "The most work that it takes at one node"),
    SwitchRow("learning.network", true, "Prunes by flows and dynamic programs, with reasons from their reduced costs"),
    SwitchRow("learning.equivalences", true, "Lets one variable stand for those that must equal it"),
    SwitchRow("learning.probing", true, "Tries each Boolean at the root, for the bounds that hold either way"),
    IntegerRow("learning.shortest_phase", 2e6, 1e3, 1e9, "The least work before cores, descent and the LP change over"),
    SwitchRow("learning.cliques", true, "Gathers binary clauses into at-most-one rows"),
    SwitchRow("learning.symmetry", true, "Orders interchangeable variables, values and blocks of them"),
    IntegerRow("learning.core_conflicts", 10, 0, 1e5, "The conflicts allowed for showing that a core can do without a literal"),
    IntegerRow("learning.stratum_conflicts", 2000, 1, 1e9, "After so many conflicts with no core and no solution, the next stratum joins in"),
    IntegerRow("learning.max_tabulated", 1024, 0, 1e6, "A function with no constraint of its own becomes a table up to this many tuples"),
    IntegerRow("learning.element_values", 16, 0, 32, "Up to this many values of its result, an element is clauses and reads no bounds"),
    IntegerRow("learning.max_shared_size", 8, 0, 100, "The longest clause that a worker passes to the others"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchLearningTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_TUNING_H_
