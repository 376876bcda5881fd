// What each step of AND/OR search charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_SEARCH_AND_OR_WORK_RATES_H_
#define TRAILBOUND_SEARCH_AND_OR_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kOpenOrNode = {60, {6, 15}};  // Values, candidates.
inline constexpr Rate kLookUpRecord = {70, {3}};    // Context variables.
inline constexpr Rate kImproveOrNode = {30};
inline constexpr Rate kCloseOrNode = {40};
inline constexpr Rate kBuildPseudoTree = {0, {200, 500}};     // Tables, nodes.
inline constexpr Rate kLayOutHeuristic = {0, {200, 50, 10}};  // Nodes, entries, strides.
inline constexpr Rate kSumHeuristic = {0, {100}};             // Terms.
inline constexpr Rate kBoundValues = {20, {1}};               // Units that the layout counts.
inline constexpr Rate kPlaceInBucket = {100, {15}};           // Comparisons.
inline constexpr Rate kPlanBucket = {0, {400}};               // Parts.
inline constexpr Rate kSendMessages = {0, {300}};             // Messages.
inline constexpr Rate kLinkScope = {0, {25}};                 // Pairs.
inline constexpr Rate kListNeighbours = {10, {1}};            // Neighbours.
inline constexpr Rate kCountFill = {10, {2}};                 // Neighbours.
inline constexpr Rate kJoinVertices = {30, {3}};              // Neighbours.
inline constexpr Rate kUnlinkVertex = {20, {1}};              // Pairs of neighbours.
inline constexpr Rate kRankVertices = {100, {70}};            // Vertices.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_SEARCH_AND_OR_WORK_RATES_H_
