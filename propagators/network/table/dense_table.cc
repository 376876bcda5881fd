#include "propagators/network/table/dense_table.h"

#include <algorithm>
#include <utility>

#include "propagators/network/work_rates.h"

namespace trailbound::internal {

DenseTable::DenseTable(State& state, std::vector<VarId> scope, std::shared_ptr<const Table> table,
                       int64_t wake_size)
    : Propagator(state, std::move(scope), CostClass::kTable),
      table_(std::move(table)),
      costs_(table_->costs().data()),
      wake_size_(wake_size),
      strides_(arity(), 1),
      supports_(static_cast<size_t>(offset(arity())) * arity()),
      tuple_(arity()) {
  for (int i = arity() - 1; i > 0; --i) strides_[i - 1] = strides_[i] * table_->sizes()[i];
  for (int i = 0; i < arity(); ++i) {
    for (ValueIndex a = 0; a < table_->sizes()[i]; ++a) SupportOf(i, a)[i] = a;
  }
}

Cost DenseTable::Evaluate(Tuple tuple) const {
  int64_t index = 0;
  for (int i = 0; i < arity(); ++i) index += tuple[i] * strides_[i];
  return costs_[index];
}

// kForbidden if the tuple is, or if it has left the domains.
Cost DenseTable::CurrentCost(const ValueIndex* tuple) const {
  int64_t index = 0;
  Cost moved = projected();
  for (int i = 0; i < arity(); ++i) {
    if (!domain(i).Contains(tuple[i])) return kForbidden;
    index += tuple[i] * strides_[i];
    moved += delta(i)[tuple[i]];
  }
  return costs_[index] >= state().top() ? kForbidden : costs_[index] - moved;
}

bool DenseTable::Enforce(Consistency consistency) {
  if (!exact()) {
    int64_t size = 1;
    for (int i = 0; i < arity(); ++i) size *= domain(i).size();
    if (size > wake_size_) return true;
  }
  return Propagator::Enforce(consistency);
}

bool DenseTable::HasSupports(int position, bool full) {
  state().meter().Charge(rates::kCheckTableSupports(int64_t{arity()} * domain(position).size()));
  for (const ValueIndex a : domain(position)) {
    const ValueIndex* const support = SupportOf(position, a);
    if (CurrentCost(support) != 0) return false;
    if (!full) continue;
    for (auto i = dac_positions().rbegin(); *i != position; ++i) {
      if (unary(*i)[support[*i]] != 0) return false;
    }
  }
  return true;
}

Cost DenseTable::Minimum() {
  Cost* const minima = scratch();
  MinimumPerValue(0, minima);
  Cost least = kForbidden;
  for (const ValueIndex a : domain(0)) least = std::min(least, minima[a]);
  return least;
}

void DenseTable::MinimumPerValue(int position, Cost* out) {
  const Cost* costs = costs_;
  Cost moved = projected();
  axes_.clear();
  for (int i = 0; i < arity(); ++i) {
    if (i == position) continue;
    if (domain(i).size() > 1) {
      axes_.push_back(AxisOf(i));
    } else {
      tuple_[i] = domain(i)[0];
      costs += tuple_[i] * strides_[i];
      moved += delta(i)[tuple_[i]];
    }
  }
  state().meter().Charge(rates::kDenseMinima(int64_t{arity()} * domain(position).size()));
  for (const ValueIndex a : domain(position)) {
    best_tuple_ = SupportOf(position, a);
    best_ = CurrentCost(best_tuple_);
    tuple_[position] = a;
    if (best_ > 0) Scan(0, costs + a * strides_[position], moved + delta(position)[a]);
    out[a] = best_;
  }
}

void DenseTable::Scan(size_t depth, const Cost* costs, Cost moved) {
  if (depth + 2 == axes_.size()) return ScanPlane(axes_[depth], axes_[depth + 1], costs, moved);
  if (depth == axes_.size()) {
    if (*costs >= state().top() || *costs - moved >= best_) return;
    best_ = *costs - moved;
    std::copy(tuple_.begin(), tuple_.end(), best_tuple_);
    return;
  }
  const Axis& axis = axes_[depth];
  for (const ValueIndex a : *axis.values) {
    tuple_[axis.position] = a;
    Scan(depth + 1, costs + a * axis.stride, moved + axis.deltas[a]);
    if (best_ <= 0) return;
  }
}

// The last two positions in flat loops: the whole scan, for a ternary table.
void DenseTable::ScanPlane(const Axis& rows, const Axis& columns, const Cost* costs, Cost moved) {
  const Cost top = state().top();
  Cost best = best_ + moved;
  ValueIndex best_row = -1;
  ValueIndex best_column = -1;
  for (const ValueIndex a : *rows.values) {
    const Cost* const row = costs + a * rows.stride;
    const Cost row_delta = rows.deltas[a];
    for (const ValueIndex b : *columns.values) {
      const Cost original = row[b * columns.stride];
      const Cost cost = original - row_delta - columns.deltas[b];
      if (cost >= best || original >= top) continue;
      best = cost;
      best_row = a;
      best_column = b;
    }
    state().meter().Charge(rates::kScanTableRow(columns.values->size()));
    if (best <= moved) break;
  }
  if (best_row < 0) return;
  best_ = best - moved;
  tuple_[rows.position] = best_row;
  tuple_[columns.position] = best_column;
  std::copy(tuple_.begin(), tuple_.end(), best_tuple_);
}

}  // namespace trailbound::internal
