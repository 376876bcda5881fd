// What each step of the search through time charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_WORK_RATES_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kListStarts = {0, {15}};             // Starts.
inline constexpr Rate kMeasureStarts = {100, {3, 10}};     // Starts, times.
inline constexpr Rate kPruneStarts = {100, {8, 5}};        // Starts, times.
inline constexpr Rate kLinkStart = {30, {6}};              // Starts that could follow.
inline constexpr Rate kMeasureSequences = {100, {15, 2}};  // Nodes, arcs.
inline constexpr Rate kCopySequences = {60, {15}};         // Arcs.
inline constexpr Rate kTimeOrder = {0, {100, 3}};          // Tasks, their starts.
inline constexpr Rate kSweepOrder = {0, {40, 8}};          // Tasks, tasks shifted.
inline constexpr Rate kDilateSpace = {500, {2}};           // Pairs of tasks.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_WORK_RATES_H_
