// The parameters of AND/OR search.
#ifndef TRAILBOUND_SEARCH_AND_OR_TUNING_H_
#define TRAILBOUND_SEARCH_AND_OR_TUNING_H_

#include "base/tuning.h"

namespace trailbound::internal {

// clang-format off
inline constexpr ParameterRow kSearchAndOrTuning[] = {
    IntegerRow("and_or.max_cluster_bits", 50, 1, 60, "With more than 2 to this many tuples in the clusters, contexts hardly ever recur"),
    IntegerRow("and_or.first_round_work", 2e6, 1e4, 1e9, "The least work of the first round"),
    IntegerRow("and_or.round_growth", 4, 2, 16, "Multiplies each round's work"),
    IntegerRow("and_or.max_bucket_tuples", 1 << 23, 1, 1 << 26, "The most tuples in a mini-bucket"),
    IntegerRow("and_or.min_recorded_work", 600, 0, 1e6, "A result that took less work is quicker to find again than to look up"),
};
// clang-format on
TB_DECLARE_TUNING(kSearchAndOrTuning)

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_TUNING_H_
