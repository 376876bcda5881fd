// What each step of the LP charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_LP_WORK_RATES_H_
#define TRAILBOUND_LP_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kBlockColumns = {0, {5}};          // Terms.
inline constexpr Rate kSetLpDomain = {0, {2}};           // Values.
inline constexpr Rate kRenumberRow = {20, {5}};          // Terms.
inline constexpr Rate kCheckLpSupport = {0, {5}};        // Weights.
inline constexpr Rate kBranchOnLp = {0, {50}};           // Values.
inline constexpr Rate kReducedCostFixing = {0, {4}};     // Values.
inline constexpr Rate kOsacWrite = {0, {20}};            // Tuples.
inline constexpr Rate kOsacMove = {0, {20}};             // Tuples.
inline constexpr Rate kPivotRowByColumns = {0, {2}};     // Entries.
inline constexpr Rate kPivotRowByRows = {0, {1, 3}};     // Entries, columns.
inline constexpr Rate kRatioTest = {0, {3}};             // Candidates.
inline constexpr Rate kFlipBounds = {0, {1, 3}};         // Factor entries, rows.
inline constexpr Rate kPivot = {500, {12, 2}};           // Slots, factor entries.
inline constexpr Rate kUpdateDuals = {0, {4}};           // Entries.
inline constexpr Rate kLoadBoxed = {0, {60, 20}};        // Variables, entries.
inline constexpr Rate kSaveVertex = {0, {2, 4}};         // Factor entries, rows.
inline constexpr Rate kRestoreVertex = {0, {2, 4}};      // Factor entries, rows.
inline constexpr Rate kSolveDuals = {0, {2, 10}};        // Factor entries, rows.
inline constexpr Rate kReducedCosts = {0, {3, 2}};       // Variables, entries.
inline constexpr Rate kBasicValues = {500, {5, 2, 10}};  // Variables, factor entries, rows.
inline constexpr Rate kTableauRow = {0, {1, 10}};        // Factor entries, rows.
inline constexpr Rate kCheckLazyRows = {0, {5, 2}};      // Rows, terms.
inline constexpr Rate kTranslateRow = {60, {15}};        // Terms.
inline constexpr Rate kReadKnapsack = {60, {20}};        // Terms.
inline constexpr Rate kLoadRow = {10, {4}};              // Items.
inline constexpr Rate kLiftItem = {20, {2}};             // Profits.
inline constexpr Rate kVisitClique = {5, {2}};           // Members.
inline constexpr Rate kGrowClique = {30, {4}};           // Candidates.
inline constexpr Rate kSettleVertex = {60, {15}};        // Edges.
inline constexpr Rate kFirstOrderStep = {0, {6, 3}};     // Rows and columns, entries.
inline constexpr Rate kLoadClp = {0, {200}};             // Units of size.
inline constexpr Rate kStartClp = {50000, {100}};        // Units of size.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_LP_WORK_RATES_H_
