// The min-plus loops of binary tables, built for each instruction set and chosen at run time.
#ifndef TRAILBOUND_ENGINE_NETWORK_COSTS_MIN_PLUS_H_
#define TRAILBOUND_ENGINE_NETWORK_COSTS_MIN_PLUS_H_

#include <cstdint>
#include <span>

#include "model/cost.h"

namespace trailbound::internal {

// A machine that has one has those before it.
enum class InstructionSet { kPortable, kAvx2, kAvx512 };

InstructionSet BestInstructionSet();

// Lane is int32_t or int64_t. No sum may overflow it.
template <typename Lane>
struct MinPlus {
  // The most lanes in any vector.
  static constexpr int kMaxLanes = 64 / sizeof(Lane);

  // out[a] = the least table[b * width + a] + costs[b] - deltas[b] over b in `rows`, which is not
  // empty. Reads and writes up to kMaxLanes - 1 entries past the end of a row and of `out`.
  void (*column_minima)(const Lane* table, int width, std::span<const int32_t> rows,
                        const Cost* costs, const Lane* deltas, Lane* out);

  // An index of the least row[b] + weights[b]. `width` is at least kMaxLanes.
  ValueIndex (*row_argmin)(const Lane* row, const Lane* weights, int width);

  // The machine must have `set`.
  static MinPlus For(InstructionSet set);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_COSTS_MIN_PLUS_H_
