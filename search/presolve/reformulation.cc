#include "search/presolve/reformulation.h"

#include <utility>

namespace trailbound::internal {

Reformulation::Reformulation(const Context& outer, const Problem& problem, Cost scale, Lift lift)
    : outer_(outer.incumbent),
      scale_(scale),
      lift_(std::move(lift)),
      incumbent_(problem, SaturatingMultiply(outer.incumbent.cost(), scale),
                 {.on_solution = [this](const Assignment& solution,
                                        Cost) { outer_.Offer(lift_(solution)); },
                  .on_bound = [this](Cost bound) { PassBound(bound); },
                  .on_attempt =
                      [this](const Assignment& attempt, int64_t violation) {
                        outer_.OfferAttempt(lift_(attempt), violation);
                      }}),
      context_{.problem = problem,
               .incumbent = incumbent_,
               .meter = outer.meter,
               .granularity = outer.granularity * scale,
               .seed = outer.seed,
               .memory_limit = outer.memory_limit,
               .note = outer.note} {
  if (incumbent_.closed()) PassBound(0);
}

// Once the inner problem is closed nothing better is left, even if its `top` is the lower.
void Reformulation::PassBound(Cost bound) {
  outer_.RaiseBound(incumbent_.closed() ? kForbidden : (bound + scale_ - 1) / scale_);
}

}  // namespace trailbound::internal
