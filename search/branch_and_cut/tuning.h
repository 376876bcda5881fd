// The parameters of branch and cut.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_TUNING_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchBranchAndCutTuning[] = {
    IntegerRow("lp.max_terms", 5e6, 0, 5e7, "Past this many terms, branch and cut leaves the largest functions to their propagators"),
    SwitchRow("lp.first_order", true, "A first-order method gives bounds until the root's simplex has finished"),
    IntegerRow("lp.max_leading_terms", 2e6, 0, 5e7, "A larger LP joins in late"),
    IntegerRow("lp.first_order_after", 2e8, 0, 1e15, "The work that the simplex gets before the first-order method starts"),
    SwitchRow("lp.compact_tables", true, "Writes tables of conflicts and of two Booleans with no columns for their tuples"),
    SwitchRow("lp.presolve", true, "Tightens coefficients, and merges conflicts into cliques"),
    SwitchRow("lp.propagation", true, "Propagates the LP's rows before each solve"),
    IntegerRow("lp.max_racing_terms", 5e5, 0, 5e7, "A larger LP of mostly hard functions joins in late"),
    RealRow("cuts.strong_round", 0.08, 0.001, 1, "At first, only a round that closes this part of the gap earns another"),
    RealRow("cuts.weak_round", 0.02, 0.001, 1, "Each round in a row that closes less halves the cuts' share of the work"),
    SwitchRow("lp.diving", true, "Looks for solutions by fixing the LP's heaviest fractions"),
    SwitchRow("lp.rins", true, "Searches where the LP and the best solution differ"),
    IntegerRow("lp.dive_failures", 5, 0, 1000, "The failures that end such a dive"),
    IntegerRow("lp.smallest_split_domain", 8, 3, 1e6, "A domain this large may be split at its median weight"),
    IntegerRow("lp.probe_pivots", 10, 1, 1000, "The pivots of one try in strong branching"),
    IntegerRow("lp.probe_lookahead", 4, 1, 100, "The candidates tried after the best so far"),
    IntegerRow("lp.nodes_without_probes", 30, 0, 1e6, "Strong branching does not pay in a tree smaller than this"),
    RealRow("lp.probes_per_node", 0.3, 0, 100, "The tries of strong branching allowed for each node of a larger tree"),
    RealRow("lp.leading_merit", 4, 0.01, 100, "Multiplies the LP's share while it was the last to raise the bound"),
    RealRow("lp.lagging_merit", 0.5, 0.01, 100, "Multiplies the LP's share while another method was"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchBranchAndCutTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_TUNING_H_
