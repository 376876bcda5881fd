#include "api/model/units.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "model/units.h"

namespace trailbound::api {

using internal::kForbidden;
using internal::kMaxCost;
using internal::Units;

internal::Cost CostReader::Penalty(const Cost& penalty) {
  if (CostAccess::IsMinusInfinity(penalty)) Refuse("the penalty -inf is negative");
  if (penalty.is_forbidden()) return kForbidden;
  if (penalty < 0) Refuse(absl::StrCat("the penalty ", penalty.ToString(), " is negative"));
  const internal::Cost scaled = Number(penalty);
  if (scaled < 0) Refuse("a penalty is negative");
  return scaled;
}

internal::Cost CostReader::Entry(const Cost& entry) {
  if (!units_.maximize && CostAccess::IsMinusInfinity(entry)) {
    Refuse("a cost of -inf has no meaning when minimising; +inf forbids");
  }
  if (entry.is_forbidden()) return kForbidden;
  return units_.maximize ? -Number(entry) : Number(entry);
}

Cost CostReader::Error(internal::Cost times) const {
  if (error_ != 0 && times >= kMaxCost) return Cost::Forbidden();
  return Cost::Decimal(error_ * times, Cost::kMaxDecimals);
}

internal::Cost CostReader::Number(const Cost& cost) {
  std::optional<Cost::Digits> scaled = cost.Scaled(units_.decimals);
  if (mode_ == Mode::kMark) return scaled ? 0 : 1;
  if (cost.decimals() > units_.decimals || CostAccess::TooFine(cost)) {
    scaled = Rounded(cost);
  } else if (cost.is_nan()) {
    Refuse("a cost is not a number, or is far too large");
  }
  if (scaled && internal::Magnitude(*scaled) < kMaxCost)
    return static_cast<internal::Cost>(*scaled);
  Refuse(absl::StrCat("the size of the cost ", cost.ToString(), " is not below the limit of ",
                      Cost::Decimal(kMaxCost, units_.decimals).ToString()));
}

std::optional<Cost::Digits> CostReader::Rounded(const Cost& cost) {
  const std::optional<Cost::Digits> cut = CostAccess::TooFine(cost);
  if (mode_ == Mode::kExact) {
    const std::string text =
        cut ? Cost::Decimal(*cut, Cost::kMaxDecimals).ToString() + "..." : cost.ToString();
    Refuse(absl::StrCat("the cost ", text, " has more decimals than the model's ", units_.decimals,
                        "; create the model with ",
                        cut ? "" : absl::StrCat("decimals=", cost.decimals(), ", or with "),
                        "round=True and the decimals that matter, such as decimals=6"));
  }
  const std::optional<Cost::Digits> fine = cut ? cut : cost.Scaled(Cost::kMaxDecimals);
  if (!fine) return std::nullopt;
  const Cost::Digits unit = *Cost(1).Scaled(Cost::kMaxDecimals - units_.decimals);
  const Cost::Digits size = internal::Magnitude(*fine);
  const Cost::Digits nearest = size / unit + (2 * (size % unit) >= unit ? 1 : 0);
  error_ = std::max(error_, std::min(size % unit, unit - size % unit) + (cut ? 1 : 0));
  return *fine < 0 ? -nearest : nearest;
}

Cost UserPenalty(const Units& units, internal::Cost penalty) {
  return penalty >= kMaxCost ? Cost::Forbidden() : Cost::Decimal(penalty, units.decimals);
}

internal::Cost InternalBound(const Units& units, const Cost& bound) {
  if (!units.maximize && CostAccess::IsMinusInfinity(bound)) {
    Refuse("an upper bound of -inf has no meaning when minimising; +inf is no bound");
  }
  if (bound.is_forbidden()) return kMaxCost;
  const std::optional<internal::Cost> top = internal::ParseBound(units, bound.ToString());
  if (!top) Refuse(absl::StrCat("the upper bound ", bound.ToString(), " is not a usable number"));
  return *top;
}

Cost UserTotal(const Units& units, internal::Cost total) {
  return total >= kMaxCost ? Cost::Forbidden() : UserTerm(units, total + units.offset);
}

Cost UserTerm(const Units& units, internal::Wide term) {
  return Cost::Decimal(units.maximize ? -term : term, units.decimals);
}

}  // namespace trailbound::api
