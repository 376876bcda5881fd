// What each step of the tree search charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_SEARCH_TREE_WORK_RATES_H_
#define TRAILBOUND_SEARCH_TREE_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kChooseVariable = {0, {4}};  // Variables.
inline constexpr Rate kReplayPath = {0, {30}};     // Decisions.
inline constexpr Rate kBranch = {100};
inline constexpr Rate kReportLeaf = {0, {100}};  // Variables.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_SEARCH_TREE_WORK_RATES_H_
