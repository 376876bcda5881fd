#include "search/run/prospects.h"

#include <algorithm>

#include "search/run/tuning.h"

namespace trailbound::internal {

// A bound that rose in both of the last two spells may go on so. One jump, as at a root, says
// little.
double Prospects::Remoteness() {
  const int64_t work = context_.meter.work() - start_;
  const Cost bound = context_.incumbent.bound();
  if (marks_.empty() || work > marks_.back().work + marks_.back().work / 16)
    marks_.push_back({work, bound});
  const auto bound_at = [&](double part) {
    return std::ranges::find_if(marks_,
                                [&](const Mark& mark) {
                                  return static_cast<double>(mark.work) >=
                                         part * static_cast<double>(work);
                                })
        ->bound;
  };
  Cost rise = std::min(bound - bound_at(0.7), bound_at(0.7) - bound_at(0.5));
  if (bound > bound_at(0.25)) rise = std::max(rise, context_.granularity);
  const auto gap = static_cast<double>(context_.incumbent.cost() - bound);
  const double far = Param<"schedule.far_proof">(context_.meter) * static_cast<double>(rise);
  const double near = Param<"schedule.near_proof">(context_.meter) * static_cast<double>(rise);
  return gap > far ? 1 : gap <= near ? 0 : (gap - near) / (far - near);
}

double Prospects::Leeway() {
  const double if_proof_is_near = is_large_ ? 5 : 1;
  const int64_t work = context_.meter.work() - start_;
  const double most =
      Remoteness() == 1 ? Param<"schedule.leading_merit">(context_.meter) : if_proof_is_near;
  const double ramp = static_cast<double>(work) /
                      static_cast<double>(Param<"schedule.early_proof">(context_.meter));
  return is_large_ ? most : std::min(most, ramp * ramp);
}

}  // namespace trailbound::internal
