// Decimal costs in a format that does not say how many decimals it has. They are read as multiples
// of 10^-17, and scaled back once all are known.
#ifndef TRAILBOUND_FORMATS_TEXT_PRECISION_H_
#define TRAILBOUND_FORMATS_TEXT_PRECISION_H_

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "formats/problem_builder.h"
#include "formats/text/scanner.h"
#include "model/units.h"

namespace trailbound::internal {

inline constexpr int kFineDecimals = 17;
inline constexpr Wide kFineOne = kMaxCost / 10;

inline Wide ToFine(std::string_view word, const char* what) {
  const std::optional<Wide> value = ParseDecimal(word, kFineDecimals, Rounding::kNearest);
  if (!value) FailExpected(what, word);
  return *value;
}

// Finds the fewest decimals that keep each coefficient exact. Where their total would then be too
// large for a cost, it takes as many as fit, and rounds.
class Precision {
 public:
  // Its variable is at most `reach` from 0.
  void Admit(Wide coefficient, int64_t reach = 1) {
    for (; coefficient % unit_ != 0; unit_ /= 10) ++decimals_;
    total_ += std::abs(static_cast<double>(coefficient) * static_cast<double>(reach));
  }
  // Returns the decimals.
  int Settle() {
    for (; decimals_ > 0 && total_ / static_cast<double>(unit_) > kMaxCost / 8.0; unit_ *= 10) {
      --decimals_;
    }
    return decimals_;
  }
  // The same, with a warning if it rounds.
  int Settle(Scanner& in) {
    if (const int exact = decimals_; Settle() < exact) {
      in.Warn("rounding", "costs are rounded to " + std::to_string(decimals_) +
                              " decimals, to keep their sum below 10^18");
    }
    return decimals_;
  }
  SignedCost Scale(Wide coefficient) const {
    return ToSignedCost((coefficient + (coefficient < 0 ? -unit_ : unit_) / 2) / unit_);
  }
  // For a bound that is not negative, which no cost need hold.
  Wide ScaleUp(Wide bound) const { return (bound + unit_ - 1) / unit_; }

 private:
  int decimals_ = 0;
  Wide unit_ = kFineOne;
  double total_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_TEXT_PRECISION_H_
