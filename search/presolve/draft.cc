#include "search/presolve/draft.h"

#include <algorithm>
#include <array>
#include <utility>

#include "model/ceiling.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {

Draft::Draft(const Problem& problem, Cost upper_bound, Meter& meter)
    : problem_(problem),
      meter_(meter),
      top_(std::clamp<Cost>(upper_bound, 0, problem.top)),
      variables_(problem.variables.size()),
      combiner_(sizes_, meter) {
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    sizes_.push_back(problem.variables[x].size);
    variables_[x].unary.resize(sizes_[x]);
    if (sizes_[x] == 0) constant_ = kForbidden;
    if (sizes_[x] == 1) MarkShrunk(x);
    Touch(x);
  }
  std::vector<std::shared_ptr<const Table>> tables = DenseTables(problem, meter);
  factors_.reserve(tables.size());
  for (size_t f = 0; f < tables.size() && !meter.Stopped(); ++f) {
    const Function& function = problem.functions[f];
    if (tables[f] == nullptr) {
      passed_through_.push_back(&function);
      for (const VarId x : function.scope) variables_[x].pinned = true;
    } else if (function.arity() == 0) {
      constant_ = SaturatingAdd(constant_, tables[f]->costs()[0]);
    } else if (function.arity() == 1) {
      AddUnary(function.scope[0], tables[f]->costs());
    } else {
      num_tuples_ += tables[f]->num_listed();
      Insert({function.scope, std::move(tables[f])});
    }
  }
  meter.Charge(rates::kStartDraft(problem.num_variables()));
}

const std::vector<Draft::FactorId>& Draft::FactorsOf(VarId x) {
  std::vector<FactorId>& list = variables_[x].factors;
  if (list.size() != degree(x)) {
    meter_.Charge(rates::kListFactors(std::ssize(list)));
    std::erase_if(list, [this](FactorId f) { return factors_[f].table == nullptr; });
  }
  return list;
}

Draft::FactorId Draft::FindContainer(std::span<const VarId> scope) {
  const VarId rarest = *std::min_element(
      scope.begin(), scope.end(), [this](VarId x, VarId y) { return degree(x) < degree(y); });
  const std::vector<FactorId>& list = variables_[rarest].factors;
  FactorId best = kNone;
  // The newest first: between two hubs, that is the one that eliminations keep adding to.
  for (auto f = list.rbegin(); f != list.rend(); ++f) {
    const std::vector<VarId>& other = factors_[*f].scope;
    meter_.Charge(rates::kTryContainer());
    const auto in_other = [&](VarId x) { return std::count(other.begin(), other.end(), x) > 0; };
    if (other.size() < scope.size() || !std::all_of(scope.begin(), scope.end(), in_other)) continue;
    if (other.size() == scope.size()) return *f;
    if (best == kNone || factors_[*f].size() < factors_[best].size()) best = *f;
  }
  return best;
}

void Draft::Insert(Factor factor) {
  const std::vector<Cost>& costs = factor.table->costs();
  meter_.Charge(rates::kInsertFactor());
  if (costs.empty()) return;
  if (std::all_of(costs.begin(), costs.end(), [&](Cost cost) { return cost == costs[0]; })) {
    constant_ = SaturatingAdd(constant_, costs[0]);
    return;
  }
  for (const VarId x : factor.scope) {
    variables_[x].factors.push_back(num_factors());
    ++variables_[x].degree;
    Touch(x);
  }
  factors_.push_back(std::move(factor));
}

void Draft::AddUnary(VarId x, std::span<const Cost> costs) {
  std::vector<Cost>& unary = variables_[x].unary;
  Cost least = kForbidden;
  for (int a = 0; a < size(x); ++a) {
    unary[a] = SaturatingAdd(unary[a], costs[a]);
    least = std::min(least, unary[a]);
  }
  constant_ = SaturatingAdd(constant_, least);
  for (Cost& cost : unary) {
    if (cost < kForbidden) cost -= least;
    if (cost < gap()) continue;
    cost = kForbidden;
    MarkShrunk(x);
  }
  Touch(x);
  meter_.Charge(rates::kAddUnary(size(x)));
}

void Draft::Add(Factor factor) {
  if (factor.arity() == 1) return AddUnary(factor.scope[0], factor.table->costs());
  const FactorId twin = factor.arity() == 0 ? kNone : FindContainer(factor.scope);
  if (twin != kNone && factors_[twin].arity() == factor.arity()) return AddInto(twin, factor);
  Insert(std::move(factor));
}

void Draft::Add(std::vector<VarId> scope, std::vector<Cost> costs) {
  std::vector<int> sizes;
  sizes.reserve(scope.size());
  for (const VarId x : scope) sizes.push_back(size(x));
  Add({std::move(scope), Table::Dense(std::move(sizes), std::move(costs))});
}

void Draft::AddInto(FactorId container, const Factor& factor) {
  Factor& sum = factors_[container];
  const std::array terms = {Term(sum), Term(factor)};
  sum.table = Table::Dense(sum.table->sizes(), combiner_.MinSum(terms, sum.scope, sum.scope));
  for (const VarId x : sum.scope) Touch(x);
}

Factor Draft::Take(FactorId f) {
  for (const VarId x : factors_[f].scope) {
    --variables_[x].degree;
    Touch(x);
  }
  return std::exchange(factors_[f], {});
}

void Draft::RemoveValue(VarId x, ValueIndex a) {
  variables_[x].unary[a] = kForbidden;
  MarkShrunk(x);
}

void Draft::Touch(VarId x) {
  if (!std::exchange(variables_[x].touched, true)) touched_.push_back(x);
}

void Draft::MarkShrunk(VarId x) {
  if (!std::exchange(variables_[x].shrunk, true)) shrunk_.push_back(x);
}

std::vector<VarId> Draft::TakeTouched() {
  for (const VarId x : touched_) variables_[x].touched = false;
  std::erase_if(touched_, [this](VarId x) { return variables_[x].gone; });
  return std::exchange(touched_, {});
}

Factor Draft::WithoutRemovedValues(const Factor& factor) {
  if (offsets_.size() < factor.scope.size()) offsets_.resize(factor.scope.size());
  Factor smaller;
  const Cost* costs = factor.table->costs().data();
  for (const VarId x : factor.scope) {
    std::vector<int64_t>& offsets = offsets_[smaller.scope.size()];
    offsets.clear();
    const int64_t stride = factor.StrideOf(x);
    for (int a = 0; a < size(x); ++a) {
      if (!is_free(x) || unary(x)[a] < kForbidden) offsets.push_back(a * stride);
    }
    if (is_free(x) && offsets.size() == 1) {
      costs += offsets[0];
    } else {
      smaller.scope.push_back(x);
    }
  }
  smaller.table = Gather(costs, std::span(offsets_).first(smaller.scope.size()));
  meter_.Charge(rates::kShrinkFactor(smaller.size()));
  return smaller;
}

void Draft::Compact() {
  if (meter_.Stopped()) return;
  // Removals may have taken a variable's cheapest value, or its last.
  for (size_t i = 0; i < shrunk_.size(); ++i) {
    const VarId x = shrunk_[i];
    if (!variables_[x].gone) AddUnary(x, std::vector<Cost>(size(x)));
  }
  if (gap() <= 0) return;
  std::vector<VarId> shrunk = std::exchange(shrunk_, {});
  for (const VarId x : shrunk) variables_[x].shrunk = false;
  std::erase_if(shrunk, [this](VarId x) { return !is_free(x); });

  std::vector<Factor> smaller;
  for (const VarId x : shrunk) {
    if (meter_.Stopped()) return;
    for (const FactorId f : FactorsOf(x)) smaller.push_back(WithoutRemovedValues(Take(f)));
  }
  for (const VarId x : shrunk) {
    std::vector<ValueIndex> values;
    for (int a = 0; a < size(x); ++a) {
      if (unary(x)[a] < kForbidden) values.push_back(a);
    }
    std::erase(variables_[x].unary, kForbidden);
    sizes_[x] = static_cast<int>(values.size());
    history_.RecordRenumbering(x, std::move(values));
    if (size(x) == 1) Retire(x);
  }
  for (Factor& factor : smaller) {
    if (!meter_.Stopped()) Add(std::move(factor));
  }
}

std::optional<Problem> Draft::Finish() {
  if (meter_.Stopped()) return std::nullopt;
  Problem result = {.top = top_, .units = problem_.units};
  const bool feasible = gap() > 0;
  std::vector<VarId> survivors;
  std::vector<VarId> renamed(variables_.size());
  size_t num_functions = 1 + passed_through_.size();
  for (const Factor& factor : factors_) num_functions += factor.table != nullptr ? 1 : 0;
  for (VarId x = 0; feasible && x < variables_.size(); ++x) {
    if (variables_[x].gone) continue;
    renamed[x] = static_cast<VarId>(survivors.size());
    survivors.push_back(x);
  }
  result.variables.reserve(survivors.size());
  result.functions.reserve(num_functions + survivors.size());
  const auto emit = [&](Function function) {
    for (VarId& x : function.scope) x = renamed[x];
    result.functions.push_back(std::move(function));
  };
  if (constant_ > 0) emit(TableFunction({}, Table::Dense({}, {constant_})));
  for (const VarId x : survivors) {
    result.variables.push_back({.size = size(x)});
    if (*std::max_element(unary(x).begin(), unary(x).end()) == 0) continue;
    emit(TableFunction({x}, Table::Dense({size(x)}, std::move(variables_[x].unary))));
  }
  if (feasible) {
    for (Factor& factor : factors_) {
      if (factor.table != nullptr) emit(TableFunction(std::move(factor.scope), factor.table));
    }
    for (const Function* function : passed_through_) emit(*function);
  }
  history_.RecordSurvivors(problem_.num_variables(), std::move(survivors));
  result.top = TightTop(result);
  meter_.Charge(rates::kFinishDraft(std::ssize(result.functions), num_tuples_));
  return result;
}

}  // namespace trailbound::internal
