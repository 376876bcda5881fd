// The parameters that the annealing searches share.
#ifndef TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
#define TRAILBOUND_SEARCH_ANNEALING_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchAnnealingTuning[] = {
    RealRow("local.focus", 0.7, 0, 2, "The power of the fall in cost at a temperature by which annealing gives it work; 0 gives all the same"),
    RealRow("local.finest_fall", 0.02, 0.001, 10, "A fall in cost counts relative to what is left to fall, plus this part of the whole fall"),
    RealRow("local.stirred", 0.8, 0.1, 1, "One sweep at a temperature is over once this part of the variables have changed for the worse"),
    IntegerRow("local.stirs", 8, 1, 1000, "After this many such sweeps, annealing goes on to the next temperature"),
    RealRow("local.last_run", 0.15, 0.01, 1, "Once this part of a time or work limit is used, one run takes the rest"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchAnnealingTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_TUNING_H_
