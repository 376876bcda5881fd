#include "search/tree/branchers.h"

#include <algorithm>
#include <utility>

#include "search/tree/tuning.h"
#include "search/tree/work_rates.h"

namespace trailbound::internal {

Decision PlainBrancher::Choose(Network& network) {
  const State& state = network.state();
  const auto key = [&](VarId x) {
    return std::pair(smallest_domain_ ? state.domain(x).size() : 0, x);
  };
  const VarId x = *std::min_element(state.future().begin(), state.future().end(),
                                    [&](VarId y, VarId z) { return key(y) < key(z); });
  state.meter().Charge(state.future().size());
  ValueIndex value = state.support(x);
  for (const ValueIndex a : state.domain(x)) {
    if (state.unary(x)[a] == 0) value = std::min(value, a);
  }
  return {x, value, Decision::kAssign};
}

VarId ConflictBrancher::ChooseVariable(const Network& network) const {
  const State& state = network.state();
  const SparseSet& future = state.future();
  if (Param<"tree.last_conflict">(state.meter()) && last_conflict_ >= 0 &&
      future.Contains(last_conflict_))
    return last_conflict_;

  VarId best = -1;
  int64_t best_size = 1;
  int64_t best_weight = 0;
  const int count =
      std::min<int64_t>(future.size(), Param<"tree.max_scanned_variables">(state.meter()));
  for (const VarId x : std::span(future.end() - count, count)) {
    const int64_t size = state.domain(x).size();
    const int64_t weight = network.graph().weighted_degree(x) + 1;
    const int64_t lead = weight * best_size - best_weight * size;
    if (lead < 0 || (lead == 0 && state.max_unary(x) <= state.max_unary(best))) continue;
    best = x;
    best_size = size;
    best_weight = weight;
  }
  state.meter().Charge(rates::kChooseVariable(count));
  return best;
}

ValueIndex ConflictBrancher::ChooseValue(const Network& network, VarId x) {
  const State& state = network.state();
  // The first dive follows the supports: it often beats the solution that preprocessing left.
  if (!has_failed_ || !Param<"tree.follow_solution">(state.meter())) return network.BestValue(x);
  if (const Cost cost = incumbent_.cost(); cost != guide_cost_) {
    guide_cost_ = cost;
    guide_ = incumbent_.solution().value_or(Assignment());
  }
  return !guide_.empty() && state.domain(x).Contains(guide_[x]) ? guide_[x] : network.BestValue(x);
}

Decision ConflictBrancher::Choose(Network& network) {
  const VarId x = ChooseVariable(network);
  const ValueIndex a = ChooseValue(network, x);
  const SparseSet& values = network.state().domain(x);
  if (values.size() <= Param<"tree.max_unsplit_domain">(network.state().meter()))
    return {x, a, Decision::kAssign};
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const ValueIndex middle = (*least + *most) / 2;
  return {x, middle, a <= middle ? Decision::kAtMost : Decision::kAbove};
}

void ConflictBrancher::Observe(const Decision& decision, Cost /*before*/, Cost after) {
  has_failed_ |= after >= kForbidden;
  if (decision.kind == Decision::kRemove) return;
  last_conflict_ = after >= kForbidden ? decision.variable : -1;
}

}  // namespace trailbound::internal
