// The parameters of the bound by disjoint parts.
#ifndef TRAILBOUND_SEARCH_PARTS_TUNING_H_
#define TRAILBOUND_SEARCH_PARTS_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchPartsTuning[] = {
    RealRow("parts.largest", 0.8, 0.01, 1, "It waits for a better solution once one part has this share of the variables"),
    IntegerRow("parts.repair_work", 2e8, 0, 1e10, "The search for a better solution before two parts become one"),
    RealRow("parts.leading_merit", 50, 1, 1000, "Multiplies its share while its bound is the best known"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchPartsTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARTS_TUNING_H_
