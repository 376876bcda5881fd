#include "propagators/network/flow/distinct_excess.h"

#include <algorithm>
#include <variant>

#include "propagators/network/flow/flow_network.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {
namespace {

int CountDistinct(const Function& function, Tuple tuple) {
  std::vector<Symbol> symbols(tuple.size());
  for (int i = 0; i < function.arity(); ++i) symbols[i] = function.SymbolAt(i, tuple[i]);
  std::sort(symbols.begin(), symbols.end());
  return static_cast<int>(std::unique(symbols.begin(), symbols.end()) - symbols.begin());
}

// It never falls as `distinct` rises.
Cost ExcessCost(const DistinctCount& form, int distinct) {
  const int shortage = std::max(0, form.low - distinct);
  return SaturatingMultiply(form.weight, std::max(0, distinct - form.high - shortage));
}

Definition DistinctExcess(const Function& function) {
  return {function.scope, [&function](Tuple tuple) {
            const auto& form = std::get<DistinctCount>(function.form);
            return ExcessCost(form, CountDistinct(function, tuple));
          }};
}

}  // namespace

Definition DistinctShortage(const Function& function) {
  return {function.scope, [&function](Tuple tuple) {
            const auto& form = std::get<DistinctCount>(function.form);
            const int shortage = std::max(0, form.low - CountDistinct(function, tuple));
            return SaturatingMultiply(form.weight, shortage);
          }};
}

DistinctExcessPropagator::DistinctExcessPropagator(State& state, const Function& function)
    : GlobalPropagator(state, DistinctExcess(function), CostClass::kCounting),
      form_(std::get<DistinctCount>(function.form)) {
  FlowNetwork network = BuildFlowNetwork(function, state, cap());
  symbols_ = std::move(network.nodes);
  taken_.resize(network.num_nodes);
}

int DistinctExcessPropagator::PickDisjoint(int skipped) {
  taken_.assign(taken_.size(), false);
  int picked = 0;
  for (const bool fixed : {true, false}) {
    for (int i = 0; i < arity(); ++i) {
      if (i == skipped || IsFixed(i) != fixed) continue;
      const int* const symbols = &symbols_[offset(i)];
      const auto is_taken = [&](ValueIndex a) -> bool { return taken_[symbols[a]]; };
      if (std::any_of(domain(i).begin(), domain(i).end(), is_taken)) continue;
      for (const ValueIndex a : domain(i)) taken_[symbols[a]] = true;
      ++picked;
    }
  }
  Charge(rates::kDistinctExcess(offset(arity())));
  return picked;
}

// The most that can come off a tuple's cost.
Cost DistinctExcessPropagator::CreditsWithout(int skipped) const {
  Cost total = projected();
  for (int i = 0; i < arity(); ++i) {
    if (i == skipped) continue;
    Cost most = INT64_MIN;
    for (const ValueIndex a : domain(i)) most = std::max(most, credit(i)[a]);
    total += most;
  }
  return total;
}

Cost DistinctExcessPropagator::Minimum() {
  return ExcessCost(form_, PickDisjoint(-1)) - CreditsWithout(-1);
}

void DistinctExcessPropagator::MinimumPerValue(int position, Cost* out) {
  const int picked = PickDisjoint(position);
  const Cost credits = CreditsWithout(position);
  for (const ValueIndex a : domain(position)) {
    const int distinct = picked + (taken_[symbols_[offset(position) + a]] ? 0 : 1);
    out[a] = ExcessCost(form_, distinct) - credits - credit(position)[a];
  }
}

}  // namespace trailbound::internal
