// The parameters of dual ascent.
#ifndef TRAILBOUND_SEARCH_ASCENT_TUNING_H_
#define TRAILBOUND_SEARCH_ASCENT_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchAscentTuning[] = {
    IntegerRow("ascent.least_gain", 500, 1, 1e6, "Dual ascent ends once doubling its iterations gains less than the bound or the gap divided by this"),
    RealRow("ascent.leading_merit", 10, 1, 1000, "Multiplies its share while its bound is the best known"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchAscentTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ASCENT_TUNING_H_
