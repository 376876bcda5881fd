// The parameters of branch and price.
#ifndef TRAILBOUND_SEARCH_COLUMNS_TUNING_H_
#define TRAILBOUND_SEARCH_COLUMNS_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchColumnsTuning[] = {
    RealRow("blocks.merit", 60, 1, 1000, "Multiplies branch and price's share of the work while its bound is the best known"),
    SwitchRow("blocks.removal", true, "Removes the values that the Lagrangian bound rules out"),
    RealRow("blocks.stiffness", 1, 0.01, 100, "The step of a dual price for each unit by which its row is broken, as a multiple of a typical cost"),
    RealRow("blocks.damping", 0.6, 0.01, 1, "The part of that step that is taken after each sweep"),
    IntegerRow("blocks.sweeps", 30, 1, 200, "Sweeps of the master in a round"),
    IntegerRow("blocks.steps", 4, 0, 10, "Steps on a block's own multipliers in a round"),
    IntegerRow("blocks.width", 6, 1, 100, "Labels in a layer, when looking for a column"),
    IntegerRow("blocks.most_width", 2000, 1, 1e5, "Labels in a layer, when proving that there is none"),
    RealRow("blocks.proof_part", 0.3, 0.01, 10, "The work on proving that no column is missing, as a part of that on looking for columns"),
    IntegerRow("blocks.patience", 8, 1, 100, "The rounds for which a column may go unused"),
    RealRow("blocks.root_gap", 0.002, 0, 1, "The relative gap at the root at which the first dive begins"),
    RealRow("blocks.hasty_gap", 0.03, 0, 1, "The relative gap at which a long root pauses for one hasty dive"),
    IntegerRow("blocks.hasty_after", 4e8, 0, 1e12, "The work after which a root, or a first dive, counts as long"),
    IntegerRow("blocks.root_rounds", 1000, 1, 2000, "The most rounds at the root"),
    IntegerRow("blocks.node_rounds", 10, 1, 100, "The most rounds at a node"),
    RealRow("blocks.dive_part", 0.7, 0, 0.9, "The part of the work that goes to dives"),
    IntegerRow("blocks.dive_rounds", 8, 1, 100, "The most rounds after a step of a dive"),
    RealRow("blocks.dive_tolerance", 0.4, 0, 100, "After a step of a dive, column generation ends at this gap, as a multiple of a typical cost"),
    RealRow("blocks.stride", 0.08, 0.001, 1, "The part of the open variables that one step of a dive fixes"),
    RealRow("blocks.harmless", 1, 0, 100, "A step of a dive is tried another way if it raises the bound by more than this many typical costs"),
    IntegerRow("blocks.dives_a_whole", 20, 1, 1000, "One dive in this many starts afresh; the others keep part of the best solution"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchColumnsTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_TUNING_H_
