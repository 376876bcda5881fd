#include "search/presolve/dual_ascent.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "model/ceiling.h"
#include "search/presolve/dense.h"
#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

// One visit changes a delta by less than the scaled upper bound, so a tuple's deltas stay within
// kMaxAscentArity * (kMaxDelta + kMaxScaledBound), and every sum fits.
constexpr int kMaxAscentArity = 16;
constexpr Cost kMaxScaledBound = Cost{1} << 52;
constexpr Cost kMaxDelta = Cost{1} << 55;
// Scaling stops here, so that the engine can still use 32-bit lanes.
constexpr Cost kNarrowBound = Cost{1} << 24;
constexpr int kMaxShift = 10;

}  // namespace

std::unique_ptr<DualAscent> DualAscent::Make(const Context& context) {
  if (context.incumbent.cost() > kMaxScaledBound) return nullptr;
  for (const Function& function : context.problem.functions) {
    if (function.arity() > kMaxAscentArity) return nullptr;
  }
  auto tables = AllDenseTables(context.problem, context.meter);
  return tables ? std::make_unique<DualAscent>(context, std::move(*tables)) : nullptr;
}

DualAscent::DualAscent(const Context& context, std::vector<std::shared_ptr<const Table>> tables)
    : context_(context), dense_(std::move(tables)) {
  const Problem& problem = context.problem;
  while (shift_ < kMaxShift && context.incumbent.cost() << shift_ < kNarrowBound / 2) ++shift_;
  cap_ = kForbidden >> shift_;
  for (const Variable& variable : problem.variables) {
    first_value_.push_back(num_values_);
    num_left_.push_back(variable.size);
    for (int a = 0; a < variable.size; ++a) values_.push_back(a);
    num_values_ += variable.size;
    scratch_.resize(std::max<size_t>(scratch_.size(), variable.size));
  }
  unary_.resize(num_values_);
  decoded_.resize(problem.variables.size());
  first_incident_.resize(problem.variables.size() + 1);

  int64_t num_deltas = 0;
  for (size_t f = 0; f < dense_.size(); ++f) {
    const std::vector<VarId>& scope = problem.functions[f].scope;
    const std::vector<Cost>& costs = dense_[f]->costs();
    if (scope.empty()) {
      bound_ = SaturatingAdd(bound_, Scaled(costs[0]));
    } else if (scope.size() == 1) {
      Cost* unary = unary_.data() + first_value_[scope[0]];
      for (size_t a = 0; a < costs.size(); ++a)
        unary[a] = SaturatingAdd(unary[a], Scaled(costs[a]));
    } else {
      const auto [lowest, highest] = std::minmax_element(scope.begin(), scope.end());
      tables_.push_back({costs.data(), static_cast<int32_t>(slots_.size()),
                         static_cast<int32_t>(scope.size()), *lowest, *highest});
      int64_t stride = std::ssize(costs);
      for (const VarId x : scope) {
        stride /= std::max(1, num_left_[x]);
        slots_.push_back({x, static_cast<int32_t>(tables_.size() - 1), stride, num_deltas});
        num_deltas += num_left_[x];
        ++first_incident_[x];
      }
    }
  }
  deltas_.resize(num_deltas);
  std::partial_sum(first_incident_.begin(), first_incident_.end(), first_incident_.begin());
  incident_.resize(slots_.size());
  for (auto s = static_cast<int32_t>(slots_.size()); s-- > 0;) {
    incident_[--first_incident_[slots_[s].x]] = s;
  }
  context.meter.Charge(rates::kStartAscent(std::ssize(slots_), num_deltas, num_values_));
}

Cost DualAscent::Limit() const {
  const Cost cost = context_.incumbent.cost();
  return cost == 0 ? 0 : ((cost - 1) / context_.granularity * context_.granularity << shift_) + 1;
}

// Adds to sums[a] the table's least current cost with the slot's variable at `a`: over all values
// left, or with the variables before it in this pass at their decoded ones.
template <bool kGivenDecoded>
void DualAscent::AddMinima(int slot, bool forward, Cost* sums) {
  const Slot& own = slots_[slot];
  const TableState& table = tables_[own.table];
  if (partial_.empty()) partial_.resize(1);
  partial_[0] = {0, 0};
  size_t count = 1;
  for (int s = table.first_slot; s < table.first_slot + table.arity; ++s) {
    if (s == slot) continue;
    const Slot& other = slots_[s];
    const bool decided = kGivenDecoded && (other.x < own.x) == forward;
    const auto values = decided ? Tuple(&decoded_[other.x], 1) : Values(other.x);
    if (partial_.size() < count * values.size()) partial_.resize(count * values.size());
    const Cost* deltas = deltas_.data() + other.deltas;
    const int64_t stride = other.stride;
    for (size_t i = count; i-- > 0;) {
      const PartialTuple head = partial_[i];
      PartialTuple* out = partial_.data() + i * values.size();
      for (const ValueIndex b : values)
        *out++ = {head.offset + b * stride, head.deltas + deltas[b]};
    }
    count *= values.size();
  }
  const std::span<const PartialTuple> others(partial_.data(), count);
  const Cost cap = cap_;
  const int shift = shift_;
  for (const ValueIndex a : Values(own.x)) {
    const Cost* costs = table.costs + a * own.stride;
    Cost least = INT64_MAX;
    for (const PartialTuple& other : others) {
      least = std::min(least, (std::min(costs[other.offset], cap) << shift) - other.deltas);
    }
    Cost& delta = deltas_[own.deltas + a];
    // Taking more than the limit is pointless: the value goes either way.
    const Cost taken = std::min(least - delta, limit_);
    sums[a] = SaturatingAdd(sums[a], taken);
    if (!kGivenDecoded) delta += taken;
  }
  context_.meter.Charge(
      rates::kAscentSlot(count, num_left_[own.x], num_left_[own.x] * (3 * count / 2)));
}

// Moves the least unary cost into the bound, and removes the values that reach the limit.
bool DualAscent::Settle(VarId x) {
  Cost* unary = unary_.data() + first_value_[x];
  Cost least = kForbidden;
  for (const ValueIndex a : Values(x)) least = std::min(least, unary[a]);
  bound_ = SaturatingAdd(bound_, least);
  if (bound_ >= limit_) return false;
  int kept = 0;
  for (const ValueIndex a : Values(x)) {
    unary[a] -= least;
    if (bound_ + unary[a] < limit_) values_[first_value_[x] + kept++] = a;
  }
  num_values_ -= num_left_[x] - kept;
  num_left_[x] = kept;
  return true;
}

void DualAscent::Visit(VarId x, bool forward, bool decode) {
  const std::span<const int32_t> incident(incident_.data() + first_incident_[x],
                                          incident_.data() + first_incident_[x + 1]);
  const auto is_end = [&](int slot, bool low) {
    const TableState& table = tables_[slots_[slot].table];
    return x == (low ? table.lowest : table.highest);
  };
  Cost* unary = unary_.data() + first_value_[x];
  int ahead = 0;
  for (const int slot : incident) {
    // A table that starts at x ended there in the last pass, and has had nothing since.
    if (passes_ == 0 || !is_end(slot, forward)) AddMinima<false>(slot, forward, unary);
    ahead += is_end(slot, !forward) ? 0 : 1;
  }
  if (!Settle(x)) return;

  const std::span<const ValueIndex> values = Values(x);
  if (decode) {
    for (const ValueIndex a : values) scratch_[a] = unary[a];
    for (const int slot : incident) {
      if (values.size() > 1 && !is_end(slot, forward))
        AddMinima<true>(slot, forward, scratch_.data());
    }
    decoded_[x] = *std::min_element(values.begin(), values.end(),
                                    [this](int a, int b) { return scratch_[a] < scratch_[b]; });
  }

  const int shares = std::max({1, ahead, static_cast<int>(incident.size()) - ahead});
  for (const ValueIndex a : values) {
    scratch_[a] = unary[a] / shares;
    unary[a] -= ahead * scratch_[a];
  }
  for (const int slot : incident) {
    Cost* deltas = deltas_.data() + slots_[slot].deltas;
    const Cost gives = is_end(slot, !forward) ? 0 : 1;
    for (const ValueIndex a : values) {
      deltas[a] -= gives * scratch_[a];
      overflowing_ |= std::abs(deltas[a]) > kMaxDelta;
    }
  }
  context_.meter.Charge(rates::kAscentVariable(values.size(), values.size() * incident.size()));
}

void DualAscent::Pass(bool forward, bool decode) {
  limit_ = Limit();
  const int n = context_.problem.num_variables();
  int visited = 0;
  for (; visited < n && bound_ < limit_ && !overflowing_ && !context_.meter.Stopped(); ++visited) {
    Visit(forward ? visited : n - 1 - visited, forward, decode);
  }
  ++passes_;
  if (decode && visited == n && bound_ < limit_ && (passes_ <= 2 || decoded_ != offered_)) {
    offered_ = decoded_;
    context_.incumbent.Offer(decoded_);
    context_.meter.Charge(rates::kAscentPass(std::ssize(dense_)));
  }
}

void DualAscent::Iterate() {
  Pass(true, false);
  Pass(false, true);
  const Cost step = context_.granularity << shift_;
  context_.incumbent.RaiseBound(
      bound_ >= Limit() ? kForbidden : (bound_ + step - 1) / step * context_.granularity);
}

Reduction DualAscent::Rewrite(bool moved) const {
  const Problem& given = context_.problem;
  const Cost top = context_.incumbent.cost();
  Reduction result = {{.top = moved ? top << shift_ : top}};
  Problem& problem = result.problem;
  problem.functions.reserve(given.functions.size() + (moved ? given.variables.size() + 1 : 0));
  std::vector<VarId> survivors(given.variables.size());
  std::iota(survivors.begin(), survivors.end(), 0);
  if (moved) problem.functions.push_back(TableFunction({}, Table::Dense({}, {bound_})));
  for (const VarId x : survivors) {
    const std::span<const ValueIndex> values = Values(x);
    problem.variables.push_back({.size = num_left_[x]});
    if (num_left_[x] < given.variables[x].size) {
      result.history.RecordRenumbering(x, {values.begin(), values.end()});
    }
    if (!moved) continue;
    std::vector<Cost> unary;
    unary.reserve(values.size());
    for (const ValueIndex a : values) unary.push_back(unary_[first_value_[x] + a]);
    problem.functions.push_back(TableFunction({x}, Table::Dense({num_left_[x]}, std::move(unary))));
  }
  result.history.RecordSurvivors(given.num_variables(), std::move(survivors));

  const Slot* next_slots = slots_.data();
  for (size_t f = 0; f < dense_.size(); ++f) {
    const std::vector<VarId>& scope = given.functions[f].scope;
    const Slot* slots = next_slots;
    if (scope.size() > 1) next_slots += scope.size();
    if (moved && scope.size() <= 1) continue;
    std::vector<int> sizes = problem.SizesOf(scope);
    if (!moved && sizes == dense_[f]->sizes()) {
      problem.functions.push_back(TableFunction(scope, dense_[f]));
      continue;
    }
    std::vector<Cost> costs(NumTuples(sizes));
    Assignment tuple(scope.size());
    for (Cost& cost : costs) {
      int64_t offset = 0;
      Cost deltas = 0;
      for (size_t i = 0; i < scope.size(); ++i) {
        const ValueIndex a = Values(scope[i])[tuple[i]];
        offset = offset * dense_[f]->sizes()[i] + a;
        if (moved) deltas += deltas_[slots[i].deltas + a];
      }
      cost = dense_[f]->costs()[offset];
      if (moved) cost = cost >= top ? kForbidden : Saturate(Scaled(cost) - deltas);
      NextTuple(sizes, tuple);
    }
    context_.meter.Charge(rates::kMoveTableCosts(std::ssize(costs)));
    problem.functions.push_back(TableFunction(scope, Table::Dense(sizes, std::move(costs))));
  }
  problem.top = TightTop(problem);
  return result;
}

}  // namespace trailbound::internal
