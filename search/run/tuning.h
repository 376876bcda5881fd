// The parameters of the schedule of turns.
#ifndef TRAILBOUND_SEARCH_RUN_TUNING_H_
#define TRAILBOUND_SEARCH_RUN_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchRunTuning[] = {
    IntegerRow("schedule.shortest_turn", 2e5, 1e3, 1e7, "The work of the first turns"),
    IntegerRow("schedule.longest_turn", 5e7, 1e7, 1e10, "The most work in one turn"),
    IntegerRow("schedule.early_proof", 5e7, 1, 1e10, "The work after which searches for solutions may gain on the exact methods"),
    RealRow("schedule.near_proof", 4, 0, 100, "A proof counts as in sight once the gap is only this many times the bound's recent rise"),
    RealRow("schedule.far_proof", 12, 1, 100, "A proof counts as far off while the gap is this many times the bound's recent rise"),
    RealRow("schedule.leading_merit", 200, 1, 1000, "While a proof is far off, multiplies the share of a search that finds better solutions"),
    IntegerRow("schedule.work_without_proof", 1e10, 0, 1e15, "How long heuristics go on in vain, once no exact method fits in memory"),
    IntegerRow("sideline.wait", 5e6, 0, 1e10, "The work that the exact methods get first, on a small model with expressions"),
    RealRow("sideline.least_share", 0.15, 0.01, 0.5, "The least part of the work that goes to the methods on the stated model"),
    RealRow("sideline.most_share", 0.88, 0.5, 0.99, "The largest part of the work that goes to the methods on the stated model"),
    RealRow("sideline.leading_share", 0.85, 0, 1, "While nothing improves and they found the best solution, their part lies this far from the least to the largest"),
    RealRow("sideline.fading", 1.5, 0.1, 10, "How fast a gain is forgotten: it counts by this power of the part of the work that came before it"),
    RealRow("sideline.patience", 20, 1, 100, "They keep that lead for this many times the work up to their last better solution"),
    IntegerRow("sideline.trial", 7e8, 0, 1e11, "After flattening, the exact methods get at least half of the work until they have had this much"),
    RealRow("sideline.bounding_share", 0.2, 0.01, 10, "The share of each relaxation on the stated model, where local search's is 1"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchRunTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_TUNING_H_
