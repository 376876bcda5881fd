// What each step of presolve charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_WORK_RATES_H_
#define TRAILBOUND_SEARCH_PRESOLVE_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kCombineParts = {0, {20}};  // Variables.
inline constexpr Rate kSpreadTable = {200, {2}};  // Tuples.
inline constexpr Rate kListTables = {0, {20}};    // Functions.
inline constexpr Rate kStartDraft = {0, {100}};   // Variables.
inline constexpr Rate kListFactors = {0, {3}};    // Factors.
inline constexpr Rate kTryContainer = {8};
inline constexpr Rate kInsertFactor = {150};
inline constexpr Rate kAddUnary = {20, {3}};            // Values.
inline constexpr Rate kShrinkFactor = {400, {3}};       // Tuples.
inline constexpr Rate kFinishDraft = {0, {200, 1}};     // Functions, tuples.
inline constexpr Rate kStartAscent = {0, {60, 4, 10}};  // Slots, deltas, values.
inline constexpr Rate kAscentSlot = {40, {3, 6, 1}};    // Rows, values, steps of the scan.
inline constexpr Rate kAscentVariable = {30, {12, 2}};  // Values, values of tables.
inline constexpr Rate kAscentPass = {0, {30}};          // Functions.
inline constexpr Rate kMoveTableCosts = {300, {8}};     // Tuples.
inline constexpr Rate kCheckFunctional = {10, {1}};     // Values.
inline constexpr Rate kSubstitute = {500, {3}};         // Tuples.
inline constexpr Rate kPlanElimination = {80, {15}};    // Positions.
inline constexpr Rate kEliminate = {500};
inline constexpr Rate kTryLink = {15};
inline constexpr Rate kFindContained = {0, {10}};  // Factors.
inline constexpr Rate kProjectOnPair = {0, {4}};   // Tuples.
inline constexpr Rate kNormalizeFunction = {500};
inline constexpr Rate kCountForbidden = {20, {1}};       // Tuples.
inline constexpr Rate kRankValues = {100, {20, 20, 3}};  // Values, tables, values of tables.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_SEARCH_PRESOLVE_WORK_RATES_H_
