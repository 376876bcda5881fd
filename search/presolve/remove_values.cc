#include <algorithm>
#include <utility>
#include <vector>

#include "search/presolve/reductions.h"
#include "search/presolve/tuning.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

// A factor as one of its variables sees it.
struct Side {
  const Cost* costs;
  int64_t size;
  int64_t stride;
};

// The least of cost(a, t) - cost(b, t) over the tuples t that allow `a`, or anything below `floor`
// as soon as it is known to be that low.
Cost LeastAdvantage(const Side& side, int domain, ValueIndex a, ValueIndex b, Cost gap, Wide floor,
                    Meter& meter) {
  Cost least = gap;
  const Cost enough = static_cast<Cost>(std::clamp<Wide>(floor, -kForbidden, kForbidden));
  int64_t work = 20;
  for (int64_t base = 0; base < side.size && least >= enough; base += side.stride * domain) {
    const Cost* with_a = side.costs + base + a * side.stride;
    const Cost* with_b = side.costs + base + b * side.stride;
    for (int64_t t = 0; t < side.stride; ++t) {
      least = std::min(least, with_a[t] < gap ? with_a[t] - with_b[t] : gap);
    }
    work += 4 + 2 * side.stride;
  }
  meter.Charge(work);
  return least;
}

// `slack` starts as the advantage of `b` when all neighbours take their first value. Each factor's
// term is then replaced by its worst case, so most comparisons fail within a factor or two.
bool Dominates(const std::vector<Side>& sides, int domain, ValueIndex b, ValueIndex a, Wide slack,
               Cost gap, Meter& meter) {
  for (const Side& side : sides) {
    slack -=
        std::min(side.costs[a * side.stride], gap) - std::min(side.costs[b * side.stride], gap);
    slack += LeastAdvantage(side, domain, a, b, gap, -slack, meter);
    if (slack < 0) return false;
  }
  return true;
}

}  // namespace

void RemoveUnsupportedValues(Draft& draft, Draft::FactorId f) {
  const Factor& factor = draft.factor(f);
  const std::vector<Cost>& costs = factor.table->costs();
  const Cost gap = draft.gap();
  const auto forbidden =
      std::count_if(costs.begin(), costs.end(), [&](Cost c) { return c >= gap; });
  draft.meter().Charge(rates::kCountForbidden(factor.size()));
  std::vector<Term> terms;
  for (const VarId& x : factor.scope) {
    if (forbidden * draft.size(x) < factor.size()) continue;  // Too few to rule a value out.
    if (terms.empty()) {
      terms.emplace_back(factor);
      for (const VarId& y : factor.scope) terms.push_back({{&y, 1}, draft.unary(y).data()});
    }
    const std::vector<Cost> least = draft.combiner().MinSum(terms, factor.scope, {&x, 1});
    for (int a = 0; a < draft.size(x); ++a) {
      if (least[a] >= gap && draft.unary(x)[a] < kForbidden) draft.RemoveValue(x, a);
    }
  }
}

void RemoveDominatedValues(Draft& draft, VarId x) {
  if (!draft.is_free(x)) return;
  const Cost gap = draft.gap();
  const int domain = draft.size(x);
  std::vector<Side> sides;
  sides.reserve(draft.degree(x));
  for (const Draft::FactorId f : draft.FactorsOf(x)) {
    const Factor& factor = draft.factor(f);
    sides.push_back({factor.table->costs().data(), factor.size(), factor.StrideOf(x)});
  }
  std::vector<std::pair<Wide, ValueIndex>> ranked;
  ranked.reserve(domain);
  for (int a = 0; a < domain; ++a) {
    if (draft.unary(x)[a] >= kForbidden) continue;
    Wide cost = draft.unary(x)[a];
    for (const Side& side : sides) cost += std::min(side.costs[a * side.stride], gap);
    ranked.emplace_back(cost, a);
  }
  std::sort(ranked.begin(), ranked.end());
  draft.meter().Charge(rates::kRankValues(domain, sides.size(), sides.size() * domain));

  std::vector<std::pair<Wide, ValueIndex>> rivals;
  for (const auto& value : ranked) {
    const bool dominated = std::any_of(rivals.begin(), rivals.end(), [&](const auto& rival) {
      return Dominates(sides, domain, rival.second, value.second, value.first - rival.first, gap,
                       draft.meter());
    });
    if (dominated) {
      draft.RemoveValue(x, value.second);
    } else if (rivals.size() < Param<"presolve.dominance_rivals">(draft.meter())) {
      rivals.push_back(value);
    }
  }
}

}  // namespace trailbound::internal
