#include "search/parallel/relay.h"

namespace trailbound::internal {

Relay::Relay(const Context& outer, Cost upper_bound, Meter& meter,
             const std::function<void()>& before)
    : incumbent(outer.problem, upper_bound,
                {.on_solution =
                     [&next = outer.incumbent, before](const Assignment& solution, Cost cost) {
                       before();
                       if (cost < next.cost()) next.Offer(solution);
                     },
                 .on_bound =
                     [&next = outer.incumbent, before](Cost bound) {
                       before();
                       next.RaiseBound(bound);
                     },
                 .on_attempt =
                     [&next = outer.incumbent, before](const Assignment& attempt, int64_t broken) {
                       before();
                       next.OfferAttempt(attempt, broken);
                     },
                 .refresh =
                     [this, &next = outer.incumbent] {
                       if (hearing == kAll) next.Refresh();
                       if (hearing != kNone && next.has_solution() &&
                           next.cost() < incumbent.cost() && incumbent.Offer(*next.solution()))
                         incumbent.Disown();
                     }}),
      context(outer.On(outer.problem, incumbent, meter)) {}

}  // namespace trailbound::internal
