// What each step of the network charges. base/work_rates.h says how to read a rate.
#ifndef TRAILBOUND_ENGINE_NETWORK_WORK_RATES_H_
#define TRAILBOUND_ENGINE_NETWORK_WORK_RATES_H_

#include "base/work_rates.h"

namespace trailbound::internal::rates {

inline constexpr Rate kMergeEdge = {100, {3}};       // Pairs.
inline constexpr Rate kAbsorbEdge = {40, {4}};       // Values.
inline constexpr Rate kCopyEdge = {0, {3}};          // Pairs.
inline constexpr Rate kEdgeMinima = {30, {2}};       // Values.
inline constexpr Rate kCheckSupports = {0, {2, 1}};  // Values, blocks of eight pairs.
inline constexpr Rate kHasFullSupport = {12};
inline constexpr Rate kProjectEdge = {40, {6}};    // Values.
inline constexpr Rate kExtendEdge = {50, {6}};     // Values.
inline constexpr Rate kFinishFunction = {0, {8}};  // Arguments.
inline constexpr Rate kReduceToEdge = {0, {12}};   // Pairs.
inline constexpr Rate kStep = {20};
inline constexpr Rate kWakeFunctions = {0, {5}};  // Functions.
inline constexpr Rate kRunFunction = {30, {4}};   // Positions.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_ENGINE_NETWORK_WORK_RATES_H_
