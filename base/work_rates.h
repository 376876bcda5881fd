// What a step charges the Meter, in about nanoseconds: a fixed part, and a part for each of the
// items that its comment lists. Each layer keeps its rates in a work_rates.h of its own.
//
// Methods take turns by these, so a changed rate changes node counts, though never an answer.
#ifndef TRAILBOUND_BASE_WORK_RATES_H_
#define TRAILBOUND_BASE_WORK_RATES_H_

#include <array>
#include <cstdint>

namespace trailbound::internal::rates {

struct Rate {
  int64_t fixed = 0;
  std::array<int64_t, 3> each = {};

  template <typename... Counts>
  constexpr int64_t operator()(Counts... counts) const {
    int64_t work = fixed;
    [[maybe_unused]] int kind = 0;
    ((work += each[kind++] * static_cast<int64_t>(counts)), ...);
    return work;
  }
};

// Several layers take these steps.
inline constexpr Rate kAddFunction = {500};
inline constexpr Rate kOfferSolution = {0, {60}};  // Functions.

}  // namespace trailbound::internal::rates

#endif  // TRAILBOUND_BASE_WORK_RATES_H_
