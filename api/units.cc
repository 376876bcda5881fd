#include "api/units.h"

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "model/units.h"

namespace trailbound::api {

using internal::kForbidden;
using internal::kMaxCost;
using internal::Units;

internal::Cost ScaledNumber(const Units& units, const Cost& cost) {
  const std::optional<Cost::Digits> scaled = cost.Scaled(units.decimals);
  if (scaled && *scaled<kMaxCost&& * scaled> - kMaxCost) {
    return static_cast<internal::Cost>(*scaled);
  }
  if (cost.is_nan()) Refuse("a cost is not a number, or has more than 18 decimals");
  if (cost.decimals() > units.decimals) {
    Refuse(absl::StrCat("the cost ", cost.ToString(), " has more decimals than the model's ",
                        units.decimals));
  }
  Refuse(absl::StrCat("the size of the cost ", cost.ToString(), " is not below the limit of ",
                      Cost::Decimal(kMaxCost, units.decimals).ToString()));
}

internal::Cost InternalPenalty(const Units& units, const Cost& penalty) {
  if (penalty.is_forbidden()) return kForbidden;
  const internal::Cost scaled = ScaledNumber(units, penalty);
  if (scaled < 0) Refuse(absl::StrCat("the penalty ", penalty.ToString(), " is negative"));
  return scaled;
}

Cost UserPenalty(const Units& units, internal::Cost penalty) {
  return penalty >= kMaxCost ? Cost::Forbidden() : Cost::Decimal(penalty, units.decimals);
}

internal::Cost InternalBound(const Units& units, const Cost& bound) {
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
