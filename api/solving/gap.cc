#include "api/solving/gap.h"

#include "api/errors.h"
#include "api/model/units.h"
#include "model/units.h"

namespace trailbound::api {

Gap::Gap(const internal::Units& units, const Options& user)
    : offset_(units.offset), relative_(user.gap) {
  if (!(user.gap >= 0) || !(user.absolute_gap >= 0) ||
      CostAccess::IsMinusInfinity(user.absolute_gap)) {
    Refuse("a gap must not be negative");
  }
  absolute_ = internal::ParseDecimal(user.absolute_gap.ToString(), units.decimals,
                                     internal::Rounding::kDown)
                  .value_or(internal::kForbidden);
}

// A difference is the same in the user's units, whichever the direction. A size needs the offset.
bool Gap::IsReached(const internal::Progress& now) const {
  if (now.cost >= internal::kMaxCost) return false;
  const internal::Cost difference = now.cost - now.bound;
  // Where the two have met, the search is about to end by itself, with its proof.
  if (difference <= 0) return false;
  const double size = static_cast<double>(internal::Magnitude(now.cost + offset_));
  return difference <= absolute_ || static_cast<double>(difference) <= relative_ * size;
}

void Gap::Watch(internal::Options& options, internal::Observer& observer,
                std::atomic<bool>& stop) const {
  if (relative_ == 0 && absolute_ == 0) return;
  const auto check = [this, &stop, cancel = options.cancel](const internal::Progress& now) {
    if (IsReached(now) || (cancel != nullptr && *cancel)) stop = true;
  };
  check({});
  options.cancel = &stop;
  observer.on_solution = [check, call = observer.on_solution](const internal::Assignment& found,
                                                              const internal::Progress& now) {
    if (call) call(found, now);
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
