#include "search/presolve/reformulation.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

Reformulation::Reformulation(const Context& outer, const Problem& problem, Relation relation)
    : outer_(outer.incumbent),
      relation_(std::move(relation)),
      incumbent_(problem,
                 SaturatingAdd(Inner(relation_.upper_bound.value_or(outer.incumbent.cost())), 1),
                 {.on_solution = [this](const Assignment& solution,
                                        Cost) { outer_.Offer(relation_.lift(solution)); },
                  .on_bound = [this](Cost bound) { PassBound(bound); },
                  .on_attempt =
                      [this](const Assignment& attempt, int64_t violation) {
                        outer_.OfferAttempt(relation_.lift(attempt), violation);
                      },
                  .refresh = [this] { Refresh(); }}),
      context_(outer.On(problem, incumbent_, outer.meter)) {
  context_.granularity *= relation_.scale;
  const Cost known = relation_.upper_bound.value_or(outer_.cost());
  if (known == outer_.cost() && !outer.meter.Stopped()) TakeSolution();
  // So far the ceiling has left room for that solution, which neighbourhoods work from.
  if (!incumbent_.has_solution()) incumbent_.LowerCeiling(Inner(known));
  if (incumbent_.closed() || relation_.shift > 0) PassBound(0);
}

Cost Reformulation::Inner(Cost outer) const {
  if (outer >= kMaxCost) return kForbidden;
  return SaturatingMultiply(relation_.scale, std::max<Wide>(outer - relation_.shift, 0));
}

void Reformulation::Refresh() {
  if (!relation_.project) return;
  outer_.Refresh();
  incumbent_.RaiseBound(outer_.closed() ? kForbidden : Inner(outer_.bound()));
  if (outer_.closed()) return;
  TakeSolution();
}

void Reformulation::TakeSolution() {
  const Cost cost = outer_.cost();
  if (!relation_.project || !outer_.has_solution() || cost >= last_taken_) return;
  last_taken_ = cost;
  if (Inner(cost) < incumbent_.cost() && incumbent_.Offer(relation_.project(*outer_.solution()))) {
    incumbent_.Disown();
  }
}

// Once the inner problem is closed nothing better is left, even if its `top` is the lower.
void Reformulation::PassBound(Cost bound) {
  const Wide outer = (bound + relation_.scale - 1) / relation_.scale + relation_.shift;
  outer_.RaiseBound(incumbent_.closed() ? kForbidden : Saturate(std::max<Wide>(outer, 0)));
}

}  // namespace trailbound::internal
