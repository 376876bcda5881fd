#include "model/units.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace trailbound::internal {
namespace {

constexpr Wide kTooLarge = Wide{kMaxCost} * kMaxCost;

bool TakeSign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view TakeDigits(std::string_view& text) {
  size_t length = 0;
  while (length < text.size() && text[length] >= '0' && text[length] <= '9') ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

// What follows the mantissa: nothing, or an exponent.
std::optional<int> ParseExponent(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] != 'e' && text[0] != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool negative = TakeSign(text);
  const std::string_view digits = TakeDigits(text);
  if (digits.empty() || !text.empty()) return std::nullopt;
  int exponent = 0;
  for (const char digit : digits) exponent = std::min(exponent * 10 + (digit - '0'), 1'000'000);
  return negative ? -exponent : exponent;
}

}  // namespace

std::optional<Wide> ParseDecimal(std::string_view text, int decimals, Rounding rounding) {
  const bool negative = TakeSign(text);
  const std::string_view whole = TakeDigits(text);
  std::string_view fraction;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    fraction = TakeDigits(text);
  }
  const std::optional<int> exponent = ParseExponent(text);
  if (!exponent || (whole.empty() && fraction.empty())) return std::nullopt;

  // How many digits are still to come before the point of the scaled number.
  int64_t integral = static_cast<int64_t>(whole.size()) + *exponent + decimals;
  Wide magnitude = 0;
  bool inexact = false;
  bool half_or_more = false;
  for (const std::string_view digits : {whole, fraction}) {
    for (const char digit : digits) {
      if (integral > 0) {
        magnitude = std::min(magnitude * 10 + (digit - '0'), kTooLarge);
      } else {
        inexact |= digit != '0';
        half_or_more |= integral == 0 && digit >= '5';
      }
      --integral;
    }
  }
  for (; integral > 0 && magnitude > 0 && magnitude < kTooLarge; --integral) magnitude *= 10;
  if (magnitude >= kTooLarge || (inexact && rounding == Rounding::kExact)) return std::nullopt;

  const Rounding outwards = negative ? Rounding::kDown : Rounding::kUp;
  if (rounding == Rounding::kNearest ? half_or_more : inexact && rounding == outwards) ++magnitude;
  return negative ? -magnitude : magnitude;
}

std::string FormatDecimal(Wide scaled, int decimals) {
  std::string text;
  Wide rest = scaled < 0 ? -scaled : scaled;
  for (int place = 0; rest > 0 || place <= decimals; ++place, rest /= 10) {
    if (place == decimals && place > 0) text += '.';
    text += static_cast<char>('0' + rest % 10);
  }
  if (scaled < 0) text += '-';
  std::reverse(text.begin(), text.end());
  return text;
}

Wide ToUserScale(const Units& units, Cost cost) {
  return units.maximize ? -(cost + units.offset) : cost + units.offset;
}

std::string FormatCost(const Units& units, Cost cost) {
  return FormatDecimal(ToUserScale(units, cost), units.decimals);
}

std::optional<Cost> ParseBound(const Units& units, std::string_view text) {
  const std::optional<Wide> bound =
      ParseDecimal(text, units.decimals, units.maximize ? Rounding::kDown : Rounding::kUp);
  if (!bound) return std::nullopt;
  const Wide top = (units.maximize ? -*bound : *bound) - units.offset;
  return static_cast<Cost>(std::clamp<Wide>(top, 0, kMaxCost));
}

}  // namespace trailbound::internal
