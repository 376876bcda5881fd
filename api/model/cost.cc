#include "trailbound/cost.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <ostream>

#include "model/units.h"

namespace trailbound {
namespace {

using Digits = Cost::Digits;

std::optional<Digits> TimesPowerOfTen(Digits digits, int64_t exponent) {
  for (; exponent > 0 && digits != 0; --exponent) {
    if (__builtin_mul_overflow(digits, 10, &digits)) return std::nullopt;
  }
  return digits;
}

// Strips a leading sign, and says whether it was a minus.
bool ConsumeSign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

// Strips the exponent from the end. Empty when it is malformed.
std::optional<int> ConsumeExponent(std::string_view& text) {
  const size_t mark = text.find_first_of("eE");
  if (mark == std::string_view::npos) return 0;
  std::string_view tail = text.substr(mark + 1);
  text = text.substr(0, mark);
  const bool negative = ConsumeSign(tail);
  uint16_t size = 0;
  const auto [end, error] = std::from_chars(tail.data(), tail.data() + tail.size(), size);
  if (error != std::errc() || end != tail.data() + tail.size()) return std::nullopt;
  return negative ? -size : size;
}

// Empty unless the text is a number that a Cost holds exactly.
std::optional<Cost> ParseExactly(std::string_view text) {
  constexpr size_t kMaxLength = 1000;
  const bool negative = ConsumeSign(text);
  if (text == "inf") return Cost(negative ? -HUGE_VAL : HUGE_VAL);
  const std::optional<int> exponent = ConsumeExponent(text);
  if (!exponent || text.empty() || text == "." || text.size() > kMaxLength) return std::nullopt;

  const size_t point = text.find('.');
  Digits digits = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (i == point) continue;
    if (text[i] < '0' || text[i] > '9' || __builtin_mul_overflow(digits, 10, &digits) ||
        __builtin_add_overflow(digits, text[i] - '0', &digits)) {
      return std::nullopt;
    }
  }
  const int decimals = point < text.size() ? static_cast<int>(text.size() - point - 1) : 0;
  const Cost cost = Cost::Decimal(negative ? -digits : digits, decimals - *exponent);
  return cost.is_nan() ? std::nullopt : std::optional(cost);
}

}  // namespace

Cost::Cost(double number) : kind_(Kind::kNan) {
  constexpr int kPrecision = std::numeric_limits<double>::digits10;
  if (std::isinf(number)) {
    kind_ = Kind::kForbidden;
    digits_ = number < 0 ? -1 : 0;
  } else if (number == std::trunc(number)) {
    if (std::abs(number) < 0x1p126) *this = Decimal(static_cast<Digits>(number), 0);
  } else {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), number,
                                    std::chars_format::general, kPrecision)
                          .ptr;
    *this = Parse(std::string_view(text.data(), end - text.data()));
  }
}

Cost Cost::Decimal(Digits digits, int decimals) {
  if (digits == 0) return {};
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  const std::optional<Digits> whole = TimesPowerOfTen(digits, -int64_t{decimals});
  if (!whole || decimals > kMaxDecimals) return Cost(Kind::kNan);
  Cost cost;
  cost.digits_ = *whole;
  cost.decimals_ = std::max(decimals, 0);
  return cost;
}

Cost Cost::Parse(std::string_view text) {
  using internal::Rounding;
  if (const std::optional<Cost> exact = ParseExactly(text)) return *exact;
  if (const auto padded = internal::ParseDecimal(text, kMaxDecimals, Rounding::kExact)) {
    return Decimal(*padded, kMaxDecimals);
  }
  const auto first_digits = internal::ParseDecimal(text, kMaxDecimals, Rounding::kTowardZero);
  Cost cost(first_digits ? Kind::kTooFine : Kind::kNan);
  cost.digits_ = first_digits.value_or(0);
  return cost;
}

std::optional<Digits> Cost::Scaled(int decimals) const {
  if (kind_ != Kind::kNumber || decimals < decimals_) return std::nullopt;
  return TimesPowerOfTen(digits_, decimals - decimals_);
}

std::optional<int64_t> Cost::ToInteger() const {
  const std::optional<Digits> whole = Scaled(0);
  if (!whole || *whole != static_cast<int64_t>(*whole)) return std::nullopt;
  return static_cast<int64_t>(*whole);
}

double Cost::ToDouble() const {
  const std::string text = ToString();
  double number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

std::string Cost::ToString() const {
  if (kind_ != Kind::kNumber) return is_nan() ? "nan" : digits_ < 0 ? "-inf" : "inf";
  std::string text;
  Digits rest = digits_;
  for (int place = 0; rest != 0 || place <= decimals_; ++place, rest /= 10) {
    if (place == decimals_ && place > 0) text += '.';
    text += static_cast<char>('0' + std::abs(static_cast<int>(rest % 10)));
  }
  if (digits_ < 0) text += '-';
  std::reverse(text.begin(), text.end());
  return text;
}

Cost operator+(const Cost& a, const Cost& b) {
  constexpr Cost kNan(Cost::Kind::kNan);
  if (a.is_nan() || b.is_nan()) return kNan;
  if (a.is_forbidden() && b.is_forbidden()) return a.digits_ < 0 ? b : a;
  if (a.is_forbidden() || b.is_forbidden()) return a.is_forbidden() ? a : b;
  const int decimals = std::max(a.decimals_, b.decimals_);
  const std::optional<Digits> left = a.Scaled(decimals);
  const std::optional<Digits> right = b.Scaled(decimals);
  Digits sum = 0;
  if (!left || !right || __builtin_add_overflow(*left, *right, &sum)) return kNan;
  return Cost::Decimal(sum, decimals);
}

std::partial_ordering operator<=>(const Cost& a, const Cost& b) {
  if (a.is_nan() || b.is_nan()) return std::partial_ordering::unordered;
  if (a.is_forbidden() || b.is_forbidden()) return a.is_forbidden() <=> b.is_forbidden();
  const int decimals = std::max(a.decimals_, b.decimals_);
  const std::optional<Digits> left = a.Scaled(decimals);
  const std::optional<Digits> right = b.Scaled(decimals);
  // At most one is scaled up. If it overflows, it has the larger magnitude.
  if (!left) return a.digits_ <=> Digits{0};
  if (!right) return Digits{0} <=> b.digits_;
  return *left <=> *right;
}

std::ostream& operator<<(std::ostream& out, const Cost& cost) { return out << cost.ToString(); }

}  // namespace trailbound
