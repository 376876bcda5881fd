// The parameters of large neighbourhood search.
#ifndef TRAILBOUND_SEARCH_NEIGHBOURHOODS_TUNING_H_
#define TRAILBOUND_SEARCH_NEIGHBOURHOODS_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchNeighbourhoodsTuning[] = {
    IntegerRow("neighbourhoods.step_work", 2e6, 1e4, 1e9, "The work that a first step may take"),
    RealRow("neighbourhoods.growth", 0.003, 0.001, 1, "How much a step's work grows after each step that finds nothing better"),
    SwitchRow("neighbourhoods.leaders", true, "Some steps keep only a route or a permutation, and let times and loads follow"),
    IntegerRow("neighbourhoods.conflicts", 60, 1, 1e5, "The most conflicts in the first steps under clause learning"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchNeighbourhoodsTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_NEIGHBOURHOODS_TUNING_H_
