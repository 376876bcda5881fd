// Between internal costs and the decimal text that the user reads and writes, with no rounding
// but what the caller asks for.
#ifndef TRAILBOUND_MODEL_UNITS_H_
#define TRAILBOUND_MODEL_UNITS_H_

#include <optional>
#include <string>
#include <string_view>

#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

enum class Rounding { kExact, kNearest, kDown, kUp, kTowardZero };

// `text` ("-1.5", "2E3") times 10^decimals. Empty if it is no number, if the result has more than
// 36 digits, or if kExact would have to round. Halves round away from zero.
std::optional<Wide> ParseDecimal(std::string_view text, int decimals, Rounding rounding);

// `scaled` / 10^decimals, with exactly that many decimals.
std::string FormatDecimal(Wide scaled, int decimals);

// A total cost or bound as the user counts it, times 10^decimals.
Wide ToUserScale(const Units& units, Cost cost);
// The same as exact text, which is also a JSON number.
std::string FormatCost(const Units& units, Cost cost);
// The `top`, in [0, kMaxCost], that admits just the totals strictly better than the user's bound.
// Empty if `text` is no number.
std::optional<Cost> ParseBound(const Units& units, std::string_view text);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_UNITS_H_
