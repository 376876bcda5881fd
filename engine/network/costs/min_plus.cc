#include "engine/network/costs/min_plus.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <type_traits>

namespace trailbound::internal {
namespace {

// The loops, on the compiler's generic vectors. Each is inlined into a caller that names a target.
template <typename Lane, int kBytes>
struct Loops {
  static constexpr int kLanes = kBytes / sizeof(Lane);
  using UnsignedLane = std::make_unsigned_t<Lane>;
  typedef Lane Vector __attribute__((vector_size(kBytes)));
  // Lanes past a row's end hold anything, so sums must be free to wrap.
  typedef UnsignedLane Wrapping __attribute__((vector_size(kBytes)));

  template <int kVectors>
  [[gnu::always_inline]] static void Block(const Lane* table, size_t width,
                                           std::span<const int32_t> rows, const Cost* costs,
                                           const Lane* deltas, Lane* out) {
    Vector least[kVectors];
#pragma GCC unroll 4
    for (int k = 0; k < kVectors; ++k) least[k] = Vector{} + std::numeric_limits<Lane>::max();
    for (const ValueIndex b : rows) {
      const auto weight = static_cast<UnsignedLane>(costs[b] - deltas[b]);
#pragma GCC unroll 4
      for (int k = 0; k < kVectors; ++k) {
        Wrapping entries;
        std::memcpy(&entries, table + b * width + k * kLanes, kBytes);
        const auto sum = reinterpret_cast<Vector>(entries + weight);
        const Vector old = least[k];
        least[k] = sum < old ? sum : old;
      }
    }
#pragma GCC unroll 4
    for (int k = 0; k < kVectors; ++k) {
      const Vector result = least[k];
      std::memcpy(out + k * kLanes, &result, kBytes);
    }
  }

  [[gnu::always_inline]] static void ColumnMinima(const Lane* table, int width,
                                                  std::span<const int32_t> rows, const Cost* costs,
                                                  const Lane* deltas, Lane* out) {
    int a = 0;
    for (; width - a > 3 * kLanes; a += 4 * kLanes) {
      Block<4>(table + a, width, rows, costs, deltas, out + a);
    }
    if (width - a > 2 * kLanes) {
      Block<3>(table + a, width, rows, costs, deltas, out + a);
    } else if (width - a > kLanes) {
      Block<2>(table + a, width, rows, costs, deltas, out + a);
    } else if (width > a) {
      Block<1>(table + a, width, rows, costs, deltas, out + a);
    }
  }

  [[gnu::always_inline]] static ValueIndex RowArgmin(const Lane* row, const Lane* weights,
                                                     int width) {
    Vector least = Vector{} + std::numeric_limits<Lane>::max();
    Vector starts = {};
    for (int b = 0; b < width; b += kLanes) {
      const Lane start = std::min(b, width - kLanes);  // The last vector overlaps the one before.
      Vector entries;
      Vector addends;
      std::memcpy(&entries, row + start, kBytes);
      std::memcpy(&addends, weights + start, kBytes);
      const Vector sum = entries + addends;
      starts = sum < least ? Vector{} + start : starts;
      least = sum < least ? sum : least;
    }
    int best = 0;
    for (int lane = 1; lane < kLanes; ++lane) best = least[lane] < least[best] ? lane : best;
    return static_cast<ValueIndex>(starts[best] + best);
  }
};

// NOLINTBEGIN(bugprone-macro-parentheses): an attribute cannot be a template's argument.
#define TRAILBOUND_KERNELS(Name, bytes, attribute)                                           \
  template <typename Lane>                                                                   \
  struct Name {                                                                              \
    attribute static void ColumnMinima(const Lane* table, int width,                         \
                                       std::span<const int32_t> rows, const Cost* costs,     \
                                       const Lane* deltas, Lane* out) {                      \
      Loops<Lane, bytes>::ColumnMinima(table, width, rows, costs, deltas, out);              \
    }                                                                                        \
    attribute static ValueIndex RowArgmin(const Lane* row, const Lane* weights, int width) { \
      return Loops<Lane, bytes>::RowArgmin(row, weights, width);                             \
    }                                                                                        \
  }
// NOLINTEND(bugprone-macro-parentheses)

TRAILBOUND_KERNELS(Portable, 16, );
#if defined(__x86_64__)
TRAILBOUND_KERNELS(Avx2, 32, [[gnu::target("avx2")]]);
TRAILBOUND_KERNELS(Avx512, 64, [[gnu::target("avx512f")]]);
#endif
#undef TRAILBOUND_KERNELS

}  // namespace

InstructionSet BestInstructionSet() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::kAvx512;
  if (__builtin_cpu_supports("avx2")) return InstructionSet::kAvx2;
#endif
  return InstructionSet::kPortable;
}

template <typename Lane>
MinPlus<Lane> MinPlus<Lane>::For([[maybe_unused]] InstructionSet set) {
#if defined(__x86_64__)
  if (set == InstructionSet::kAvx512) return {Avx512<Lane>::ColumnMinima, Avx512<Lane>::RowArgmin};
  if (set == InstructionSet::kAvx2) return {Avx2<Lane>::ColumnMinima, Avx2<Lane>::RowArgmin};
#endif
  return {Portable<Lane>::ColumnMinima, Portable<Lane>::RowArgmin};
}

template struct MinPlus<int32_t>;
template struct MinPlus<int64_t>;

}  // namespace trailbound::internal
