#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "search/presolve/reductions.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {

bool IsSmallAndWide(std::span<const int> sizes) {
  return sizes.size() >= 3 && sizes.size() <= 6 && NumTuples(sizes) <= 1 << 14;
}

void AbsorbContained(Draft& draft, Draft::FactorId f) {
  const Factor& container = draft.factor(f);
  if (container.table == nullptr || !IsSmallAndWide(container.table->sizes())) return;
  std::vector<Draft::FactorId> inside;
  const auto in_container = [&](VarId x) { return container.StrideOf(x) != 0; };
  for (const VarId x : container.scope) {
    for (const Draft::FactorId g : draft.FactorsOf(x)) {
      const std::vector<VarId>& scope = draft.factor(g).scope;
      if (g != f && scope[0] == x && std::all_of(scope.begin(), scope.end(), in_container)) {
        inside.push_back(g);
      }
    }
    draft.meter().Charge(rates::kFindContained(draft.degree(x)));
  }
  for (const Draft::FactorId g : inside) draft.AddInto(f, draft.Take(g));
}

void ProjectOnPairs(Draft& draft, Draft::FactorId f) {
  const int arity = draft.factor(f).arity();
  if (arity == 0 || !IsSmallAndWide(draft.factor(f).table->sizes())) return;
  Factor factor = draft.Take(f);
  std::vector<Cost> costs = factor.table->costs();
  const std::vector<int> sizes = factor.table->sizes();
  const Cost gap = draft.gap();
  std::vector<char> ruled_out(costs.size());  // By a pair, so that their own cost does not matter.
  bool changed = false;
  for (int i = 0; i < arity; ++i) {
    for (int j = i + 1; j < arity; ++j) {
      std::vector<VarId> pair = {factor.scope[i], factor.scope[j]};
      const std::array terms = {Term(factor.scope, costs.data())};
      std::vector<Cost> least = draft.combiner().MinSum(terms, factor.scope, pair);
      if (*std::max_element(least.begin(), least.end()) == 0) continue;
      Assignment tuple(arity);
      for (size_t t = 0; t < costs.size(); ++t, NextTuple(sizes, tuple)) {
        const Cost moved = least[tuple[i] * sizes[j] + tuple[j]];
        costs[t] = costs[t] >= gap ? kForbidden : costs[t] - moved;
        if (moved >= gap) ruled_out[t] = 1;
      }
      draft.meter().Charge(rates::kProjectOnPair(std::ssize(costs)));
      draft.Add(std::move(pair), std::move(least));
      changed = true;
    }
  }
  bool needed = false;
  for (size_t t = 0; t < costs.size(); ++t) needed |= costs[t] > 0 && ruled_out[t] == 0;
  if (!needed) return;
  if (changed) factor.table = Table::Dense(sizes, std::move(costs));
  draft.Add(std::move(factor));
}

}  // namespace trailbound::internal
