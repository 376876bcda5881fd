// What each step of the network's propagators charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_WORK_RATES_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kTerminalRules = {0, {3}};       // Uses.
inline constexpr Rate kMarkSpans = {0, {2}};           // Positions.
inline constexpr Rate kSpan = {0, {2, 4, 2}};          // Nonterminals, splits, uses of pair rules.
inline constexpr Rate kLayerMinima = {20, {2, 2}};     // Arcs, values.
inline constexpr Rate kAdvanceLayer = {30, {2}};       // Arcs or states or values.
inline constexpr Rate kFreeArcs = {0, {2}};            // Arcs.
inline constexpr Rate kEnumerateTuple = {50, {10}};    // Positions.
inline constexpr Rate kDistinctExcess = {0, {4}};      // Values.
inline constexpr Rate kFlowMinima = {0, {2}};          // Values.
inline constexpr Rate kResetPaths = {0, {2}};          // Nodes.
inline constexpr Rate kScanNode = {20, {5}};           // Arcs.
inline constexpr Rate kFlowCost = {0, {3, 1}};         // Arcs, positions.
inline constexpr Rate kFlowShares = {0, {12}};         // Values.
inline constexpr Rate kPool = {0, {2}};                // Values.
inline constexpr Rate kSolveCount = {30, {15, 2}};     // Positions, values.
inline constexpr Rate kKnapsackMinima = {0, {40}};     // Values.
inline constexpr Rate kSolveKnapsack = {50, {10}};     // Values.
inline constexpr Rate kQueueUpgrade = {20, {5}};       // Values.
inline constexpr Rate kCheckTableSupports = {0, {4}};  // Arguments.
inline constexpr Rate kDenseMinima = {30, {4}};        // Arguments.
inline constexpr Rate kScanTableRow = {5, {2}};        // Tuples.
inline constexpr Rate kSparseExits = {10, {2}};        // Values.
inline constexpr Rate kSparseTuple = {5};

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_WORK_RATES_H_
