// The parameters that the annealing searches share.
#ifndef TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
#define TRAILBOUND_SEARCH_ANNEALING_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchAnnealingTuning[] = {
    RealRow("local.focus", 1, 0, 2, "The power of the fall in cost at a temperature by which annealing gives it work; 0 gives all the same"),
    RealRow("local.gap_scale", 0.4, 0.01, 10, "An energy counts as half way down when it is this part of the last energy above that"),
    RealRow("local.novelty", 0.5, 0, 2, "A move's gain counts by this power of the time for which its variables had stood still"),
    RealRow("local.last_run", 0.15, 0.01, 1, "Once this part of a time or work limit is used, one run takes the rest"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchAnnealingTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
