#include "search/survey.h"

#include <algorithm>
#include <utility>

#include "search/tuning.h"

namespace trailbound::internal {

Survey::Survey(Context own_context, const Options& own_options)
    : context(std::move(own_context)),
      options(own_options),
      setup(context.problem),
      is_large(setup.exact >= Param<"schedule.large_setup">(context.meter)),
      plan(MakePlan(context.problem, options)),
      learning(context.problem) {}

const Patterns* Survey::patterns() {
  if (!patterns_) {
    patterns_.emplace(context.problem, context.meter);
    if (context.meter.Stopped()) patterns_.reset();
  }
  return patterns_ ? &*patterns_ : nullptr;
}

LpRole Survey::lp_role() {
  if (!lp_role_) {
    const bool may_run = Param<"method.lp">(context.meter) && setup.is_listable && !LearnsAlone();
    lp_role_ = may_run ? ChooseLpRole(context.problem, options) : LpRole::kNone;
  }
  return *lp_role_;
}

int64_t Survey::ExactDelay() const {
  constexpr int64_t kLongest = 20'000'000'000;
  if (!options.races_methods() || !is_large) return 0;
  return std::min(SaturatingMultiply(setup.exact, Param<"portfolio.exact_delay">(context.meter)),
                  kLongest);
}

bool Survey::LearnsAlone() const {
  return options.races_methods() && Param<"method.learning">(context.meter) && is_large &&
         learning.kind == LearningRole::kLeading;
}

}  // namespace trailbound::internal
