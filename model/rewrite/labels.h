// Chooses the numbers that stand for the Booleans of a group, once the group is one variable. Any
// distinct numbers are right. Good ones give the same thing the same number in every group, so that
// counts are of one value and equal tables are shared.
#ifndef TRAILBOUND_MODEL_REWRITE_LABELS_H_
#define TRAILBOUND_MODEL_REWRITE_LABELS_H_

#include <cstdint>
#include <vector>

#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

// The groups are disjoint, and each is ascending. So are the labels of each, and none is negative.
std::vector<std::vector<int64_t>> ChooseLabels(const Draft& draft,
                                               const std::vector<std::vector<Node>>& groups);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_LABELS_H_
