#include "formats/programs/number.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "formats/text/scanner.h"
#include "model/units.h"

namespace trailbound::internal {
namespace {

// No numerator or denominator is larger, so a product of two fits.
constexpr Wide kLargestPart = Wide{kMaxCost} * 10;

// A decimal of fewer digits is what its author typed. One of more is the whole of a double.
constexpr int kLeastCutDigits = 10;
constexpr int kMostExactDigits = std::numeric_limits<double>::digits10;

// From the first digit that is not 0 to the last.
int SignificantDigits(std::string_view word) {
  word = word.substr(0, word.find_first_of("eE"));
  const size_t first = word.find_first_of("123456789");
  if (first == std::string_view::npos) return 0;
  word = word.substr(first, word.find_last_of("123456789") - first + 1);
  return static_cast<int>(word.size() - std::ranges::count(word, '.'));
}

std::optional<Number> ExactDecimal(std::string_view word) {
  constexpr int kDecimals = 17;
  const std::optional<Wide> scaled = ParseDecimal(word, kDecimals, Rounding::kExact);
  return scaled ? std::optional(Number(*scaled, kMaxCost / 10)) : std::nullopt;
}

// The decimal of a few digits that arithmetic on doubles has blurred into `value`.
std::optional<Number> ShortDecimalNear(double value) {
  std::string text(32, ' ');
  const auto end = std::to_chars(text.data(), text.data() + text.size(), value,
                                 std::chars_format::scientific, kMostExactDigits - 3);
  text.resize(end.ptr - text.data());
  const std::optional<Number> decimal = ExactDecimal(text);
  const bool is_near =
      decimal && std::abs(decimal->value() - value) <= Number::kTolerance * std::abs(value);
  return is_near ? decimal : std::nullopt;
}

// The first convergent of the continued fraction that is within `error`, if its denominator is so
// small that chance would hardly give one.
std::optional<Number> SimpleFractionNear(long double value, long double error) {
  constexpr long double kChance = 1e-3;
  std::pair<long double, long double> last = {1, 0};
  std::pair<long double, long double> next = {std::floor(value), 1};
  for (long double rest = value - next.first;;) {
    const auto [numerator, denominator] = next;
    if (!(denominator * denominator * error <= kChance) || denominator > kMaxCost) return {};
    if (std::abs(numerator / denominator - value) <= error) {
      return Number(static_cast<Wide>(numerator), static_cast<Wide>(denominator));
    }
    const long double step = std::floor(1 / rest);
    rest = 1 / rest - step;
    last = std::exchange(next, {step * numerator + last.first, step * denominator + last.second});
  }
}

}  // namespace

Wide GreatestCommonDivisor(Wide a, Wide b) {
  a = Magnitude(a);
  b = Magnitude(b);
  while (b != 0) b = std::exchange(a, b) % b;
  return a;
}

Number::Number(Wide numerator, Wide denominator) {
  const Wide factor = denominator == 1 ? 1 : GreatestCommonDivisor(numerator, denominator);
  numerator_ = (denominator < 0 ? -numerator : numerator) / factor;
  denominator_ = Magnitude(denominator) / factor;
  value_ = static_cast<long double>(numerator_) / static_cast<long double>(denominator_);
  if (Magnitude(numerator_) > kLargestPart || denominator_ > kMaxCost) denominator_ = 0;
}

Number Number::Approximately(long double value) {
  Number number;
  number.value_ = value;
  if (value != 0) number.denominator_ = 0;
  return number;
}

Number Number::Parse(std::string_view word) {
  const std::string bare(word.substr(word.starts_with('-') || word.starts_with('+') ? 1 : 0));
  const auto with_sign = [&](const Number& size) { return word.starts_with('-') ? -size : size; };
  if (const std::optional<Wide> whole = ParseDecimal(word, 0, Rounding::kExact)) {
    return Magnitude(*whole) < kLargestPart ? Number(*whole) : with_sign(Infinity());
  }
  if (absl::EqualsIgnoreCase(bare, "inf") || absl::EqualsIgnoreCase(bare, "infinity") ||
      IsHugeNumber(word)) {
    return with_sign(Infinity());
  }
  if (!IsNumber(word)) FailExpected("a number", word);
  double size = 0;  // Which stays, if it is too small for a double.
  std::from_chars(bare.data(), bare.data() + bare.size(), size);
  if (size >= kLargestPart) return with_sign(Infinity());

  const int digits = SignificantDigits(bare);
  std::optional<Number> meant;
  if (digits >= kLeastCutDigits && size > 0) {
    const long double last_place = std::pow(10.0L, std::floor(std::log10(size)) + 1 - digits);
    meant = SimpleFractionNear(size, last_place / 2 + kTolerance * size);
  }
  if (!meant) meant = digits <= kMostExactDigits ? ExactDecimal(bare) : ShortDecimalNear(size);
  return with_sign(meant.value_or(Approximately(size)));
}

Wide Number::Floor() const {
  constexpr long double kFar = 0x1p100L;
  if (is_exact()) return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
  const long double near = std::clamp(value_, -kFar, kFar);
  return static_cast<Wide>(std::floor(near + kTolerance * std::abs(near)));
}

Number Number::operator-() const {
  Number opposite = *this;
  opposite.value_ = -value_;
  opposite.numerator_ = -numerator_;
  return opposite;
}

Number operator+(const Number& a, const Number& b) {
  if (!a.is_exact() || !b.is_exact()) {
    // What is left when two such numbers cancel is noise.
    const long double sum = a.value_ + b.value_;
    const bool cancel =
        std::isfinite(sum) && std::abs(sum) <= Number::kTolerance * std::abs(a.value_);
    return Number::Approximately(cancel ? 0 : sum);
  }
  return Number(a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_,
                a.denominator_ * b.denominator_);
}

Number operator*(const Number& a, const Number& b) {
  if (!a.is_exact() || !b.is_exact()) return Number::Approximately(a.value_ * b.value_);
  return Number(a.numerator_ * b.numerator_, a.denominator_ * b.denominator_);
}

Number operator/(const Number& a, const Number& b) {
  if (!a.is_exact() || !b.is_exact()) return Number::Approximately(a.value_ / b.value_);
  return Number(a.numerator_ * b.denominator_, a.denominator_ * b.numerator_);
}

}  // namespace trailbound::internal
