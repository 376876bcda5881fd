#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "search/presolve/reductions.h"
#include "search/presolve/tuning.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

// For each value of the link's other variable, the one value of `x` that it allows, if that is so.
std::optional<std::vector<ValueIndex>> AsFunction(Draft& draft, const Factor& link, VarId x,
                                                  VarId y) {
  const Cost* costs = link.table->costs().data();
  const int64_t x_stride = link.StrideOf(x);
  const int64_t y_stride = link.StrideOf(y);
  std::vector<ValueIndex> image;
  for (int b = 0; b < draft.size(y); ++b) {
    int allowed = 0;
    ValueIndex last = 0;  // If none is allowed, any value keeps `b` forbidden.
    for (int a = 0; a < draft.size(x); ++a) {
      if (costs[a * x_stride + b * y_stride] < draft.gap()) {
        if (++allowed > 1) return std::nullopt;
        last = a;
      }
    }
    image.push_back(last);
    draft.meter().Charge(rates::kCheckFunctional(draft.size(x)));
  }
  return image;
}

// The factor with image[y] in place of x.
Factor Substituted(Draft& draft, const Factor& factor, VarId x, VarId y,
                   const std::vector<ValueIndex>& image) {
  Factor result = {factor.scope};
  if (factor.StrideOf(y) == 0) {
    std::replace(result.scope.begin(), result.scope.end(), x, y);
  } else {
    std::erase(result.scope, x);
  }
  std::vector<std::vector<int64_t>> offsets;
  for (const VarId z : result.scope) {
    const int64_t stride = factor.StrideOf(z);
    const int64_t x_stride = factor.StrideOf(x);
    std::vector<int64_t>& list = offsets.emplace_back(draft.size(z));
    for (int c = 0; c < draft.size(z); ++c)
      list[c] = c * stride + (z == y ? image[c] * x_stride : 0);
  }
  result.table = Gather(factor.table->costs().data(), offsets);
  draft.meter().Charge(rates::kSubstitute(result.size()));
  return result;
}

std::vector<Factor> TakeFactorsOf(Draft& draft, VarId x) {
  std::vector<Factor> taken;
  taken.reserve(draft.degree(x));
  for (const Draft::FactorId f : draft.FactorsOf(x)) taken.push_back(draft.Take(f));
  return taken;
}

}  // namespace

bool EliminateIfCheap(Draft& draft, VarId x) {
  if (!draft.is_free(x) || draft.degree(x) > Param<"presolve.max_eliminated_degree">(draft.meter()))
    return false;
  std::vector<VarId> scope;
  int64_t old_tuples = 0;
  size_t old_arity = 2;
  for (const Draft::FactorId f : draft.FactorsOf(x)) {
    const Factor& factor = draft.factor(f);
    scope.insert(scope.end(), factor.scope.begin(), factor.scope.end());
    old_tuples += factor.size();
    old_arity = std::max(old_arity, factor.scope.size());
  }
  draft.meter().Charge(rates::kPlanElimination(std::ssize(scope)));
  std::erase(scope, x);
  std::sort(scope.begin(), scope.end());
  scope.erase(std::unique(scope.begin(), scope.end()), scope.end());
  const int64_t new_tuples = draft.combiner().CountTuples(scope);
  if (new_tuples > Param<"presolve.max_elimination_tuples">(draft.meter()) / draft.size(x) &&
      scope.size() > 1)
    return false;
  const int64_t allowance = scope.size() <= 2 ? 4 * old_tuples + 64 : old_tuples;
  if (scope.size() > old_arity || new_tuples > allowance) return false;

  std::vector<Factor> factors = TakeFactorsOf(draft, x);
  std::vector<Term> terms(factors.begin(), factors.end());
  terms.push_back({{&x, 1}, draft.unary(x).data()});
  std::vector<VarId> with_x = scope;
  with_x.push_back(x);
  std::vector<Cost> least = draft.combiner().MinSum(terms, with_x, scope);
  draft.history().RecordElimination(x, draft.unary(x), std::move(factors));
  draft.Retire(x);
  draft.Add(std::move(scope), std::move(least));
  draft.meter().Charge(rates::kEliminate());
  return true;
}

bool EliminateIfFunctional(Draft& draft, VarId x) {
  if (!draft.is_free(x)) return false;
  for (const Draft::FactorId f : draft.FactorsOf(x)) {
    draft.meter().Charge(rates::kTryLink());
    const Factor& link = draft.factor(f);
    if (link.arity() != 2) continue;
    const VarId y = link.scope[link.scope[0] == x ? 1 : 0];
    if (draft.size(y) > draft.size(x)) continue;
    // Moving the fewer factors keeps a long chain of equalities near-linear.
    if (draft.is_free(y) && draft.size(y) == draft.size(x) && draft.degree(y) < draft.degree(x)) {
      continue;
    }
    const std::optional<std::vector<ValueIndex>> image = AsFunction(draft, link, x, y);
    if (!image) continue;
    // The allowed value is the link's cheapest.
    draft.history().RecordElimination(x, std::vector<Cost>(draft.size(x)), {link});
    std::vector<Factor> factors = TakeFactorsOf(draft, x);
    factors.push_back({{x}, Table::Dense({draft.size(x)}, draft.unary(x))});
    draft.Retire(x);
    for (const Factor& factor : factors) draft.Add(Substituted(draft, factor, x, y, *image));
    return true;
  }
  return false;
}

}  // namespace trailbound::internal
