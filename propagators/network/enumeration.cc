#include "propagators/network/enumeration.h"

#include <algorithm>

#include "engine/network/tuning.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

EnumerationPropagator::EnumerationPropagator(State& state, Definition definition)
    : GlobalPropagator(state, std::move(definition), CostClass::kFlow),
      tuple_(arity()),
      sizes_(arity()),
      indices_(arity()) {}

bool EnumerationPropagator::FewTuples() const {
  int64_t tuples = 1;
  for (int i = 0; i < arity() && tuples <= Param<"enumeration.max_tuples">(state().meter()); ++i)
    tuples *= domain(i).size();
  return tuples <= Param<"enumeration.max_tuples">(state().meter());
}

// Calls visit(current cost) with each tuple that is not forbidden in tuple_.
template <typename Visit>
void EnumerationPropagator::ForEachTuple(Visit visit) {
  for (int i = 0; i < arity(); ++i) sizes_[i] = domain(i).size();
  std::fill(indices_.begin(), indices_.end(), 0);
  for (bool more = true; more && !state().meter().Stopped(); more = NextTuple(sizes_, indices_)) {
    Cost credits = projected();
    for (int i = 0; i < arity(); ++i) {
      tuple_[i] = domain(i)[indices_[i]];
      credits += credit(i)[tuple_[i]];
    }
    const Cost cost = Evaluate(tuple_);
    if (cost < state().top()) visit(cost - credits);
    Charge(rates::kEnumerateTuple(arity()));
  }
}

Cost EnumerationPropagator::Minimum() {
  if (!FewTuples()) return 0;
  Cost least = kForbidden;
  ForEachTuple([&](Cost cost) { least = std::min(least, cost); });
  return state().meter().Stopped() ? 0 : least;
}

void EnumerationPropagator::MinimumPerValue(int position, Cost* out) {
  if (FewTuples()) {
    for (const ValueIndex a : domain(position)) out[a] = kForbidden;
    ForEachTuple([&](Cost cost) { out[tuple_[position]] = std::min(out[tuple_[position]], cost); });
    if (!state().meter().Stopped()) return;
  }
  for (const ValueIndex a : domain(position)) out[a] = 0;
}

}  // namespace trailbound::internal
