#include "api/solving/gap.h"

#include <cmath>
#include <memory>

#include "api/errors.h"
#include "api/model/units.h"
#include "model/units.h"

namespace trailbound::api {

Gap::Gap(const internal::Units& units, const Options& user)
    : units_(units), relative_(user.gap), target_(user.target), stall_limit_(user.stall_limit) {
  if (!(stall_limit_ >= 0)) Refuse("the stall limit must not be negative");
  if (target_ && (target_->is_nan() || target_->is_forbidden()))
    Refuse("the target must be a number");
  if (!(user.gap >= 0) || !(user.absolute_gap >= 0) ||
      CostAccess::IsMinusInfinity(user.absolute_gap)) {
    Refuse("a gap must not be negative");
  }
  absolute_ = internal::ParseDecimal(user.absolute_gap.ToString(), units.decimals,
                                     internal::Rounding::kDown)
                  .value_or(internal::kForbidden);
}

// A difference is the same in the user's units, whichever the direction. A size needs the offset.
bool Gap::IsReached(const internal::Progress& now, double found_at) const {
  if (now.cost >= internal::kMaxCost) return false;
  const internal::Cost difference = now.cost - now.bound;
  // Where the two have met, the search is about to end by itself, with its proof.
  if (difference <= 0) return false;
  if (now.seconds - found_at >= stall_limit_) return true;
  const Cost cost = UserTotal(units_, now.cost);
  if (target_ && (units_.maximize ? cost >= *target_ : cost <= *target_)) return true;
  const double size = static_cast<double>(internal::Magnitude(now.cost + units_.offset));
  return difference <= absolute_ || static_cast<double>(difference) <= relative_ * size;
}

void Gap::Watch(internal::Options& options, internal::Observer& observer,
                std::atomic<bool>& stop) const {
  if (relative_ == 0 && absolute_ == 0 && !target_ && std::isinf(stall_limit_)) return;
  const auto found_at = std::make_shared<double>(0);
  const auto check = [this, &stop, found_at,
                      cancel = options.cancel](const internal::Progress& now) {
    if (IsReached(now, *found_at) || (cancel != nullptr && *cancel)) stop = true;
  };
  check({});
  options.cancel = &stop;
  observer.on_solution = [check, found_at, call = observer.on_solution](
                             const internal::Assignment& found, const internal::Progress& now) {
    if (call) call(found, now);
    *found_at = now.seconds;
    check(now);
  };
  for (auto* callback : {&observer.on_bound, &observer.on_tick}) {
    *callback = [check, call = *callback](const internal::Progress& now) {
      if (call) call(now);
      check(now);
    };
  }
}

}  // namespace trailbound::api
