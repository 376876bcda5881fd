// A number of an .lp or .mps file.
//
// These formats hold doubles, so a tenth may be spelt 0.10000000000000001 and a third
// 0.333333333333. A Number is the fraction that was meant. Where none can be told, it is only
// approximate, and so is whatever is computed from it.
#ifndef TRAILBOUND_FORMATS_PROGRAMS_NUMBER_H_
#define TRAILBOUND_FORMATS_PROGRAMS_NUMBER_H_

#include <cmath>
#include <compare>
#include <limits>
#include <string_view>

#include "model/cost.h"

namespace trailbound::internal {

class Number {
 public:
  // How far an approximate number may be from what was meant, as a share of its size.
  static constexpr long double kTolerance = 4 * std::numeric_limits<double>::epsilon();

  Number() = default;
  // The denominator is not 0.
  explicit Number(Wide numerator, Wide denominator = 1);
  static Number Infinity() { return Approximately(std::numeric_limits<long double>::infinity()); }
  // Also takes "inf" and "infinity", and 10^19 or more for infinite. Throws if it is no number.
  static Number Parse(std::string_view word);

  long double value() const { return value_; }
  bool is_finite() const { return std::isfinite(value_); }
  bool is_exact() const { return denominator_ > 0; }
  bool is_whole() const { return denominator_ == 1; }
  // Of one that is exact, in lowest terms.
  Wide numerator() const { return numerator_; }
  Wide denominator() const { return denominator_; }

  // The nearest integers that are surely not too small, and not too large, for a bound. They
  // saturate far beyond any domain.
  Wide Floor() const;
  Wide Ceiling() const { return -(-*this).Floor(); }

  Number operator-() const;
  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  friend Number operator*(const Number& a, const Number& b);
  friend Number operator/(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b) { return a.value_ == b.value_; }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b) {
    return a.value_ <=> b.value_;
  }

 private:
  static Number Approximately(long double value);

  long double value_ = 0;
  Wide numerator_ = 0;
  Wide denominator_ = 1;  // 0 if it is approximate.
};

Wide GreatestCommonDivisor(Wide a, Wide b);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_PROGRAMS_NUMBER_H_
