// The parameters that the annealing searches share.
#ifndef TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
#define TRAILBOUND_SEARCH_ANNEALING_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchAnnealingTuning[] = {
    RealRow("local.focus", 0.7, 0, 2, "How strongly work goes to the temperatures at which the energy falls"),
    RealRow("local.finest_fall", 0.02, 0.001, 10, "Below this part of the whole fall, a fall counts for less and less"),
    RealRow("local.stirred", 0.8, 0.1, 1, "The part of the variables whose uphill changes make one stir"),
    IntegerRow("local.stirs", 8, 1, 1000, "The stirs that end a stage early"),
    RealRow("local.last_run", 0.15, 0.01, 1, "Once this part of a time or work limit is used, one run takes the rest"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchAnnealingTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
