#include "lp/row_propagation.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "lp/cuts/knapsack.h"
#include "lp/work_rates.h"

namespace trailbound::internal {

RowPropagation::RowPropagation(const LinearProgram& program, Meter& meter)
    : program_(program),
      loads_(program.num_indicators()),
      pressures_(program.num_indicators()),
      num_uncounted_(program.num_variables()) {
  for (int i = program.num_variables(); i < program.num_rows() && !meter.Stopped(); ++i) {
    for (const int sign : {1, -1}) {
      std::optional<KnapsackRow> knapsack = ReadKnapsack(program, program.rows[i], sign, meter);
      if (!knapsack) continue;
      for (const auto [indicator, weight] : knapsack->items) {
        loads_[indicator].push_back({static_cast<int>(items_.size()), weight});
        pressures_[indicator] +=
            static_cast<double>(weight) / static_cast<double>(std::max(weight, knapsack->capacity));
      }
      std::ranges::stable_sort(knapsack->items, std::greater<>(), &LpTerm::coefficient);
      items_.push_back(std::move(knapsack->items));
      rooms_.push_back(knapsack->capacity);
    }
  }
}

// A fixed variable is counted already, or soon will be.
bool RowPropagation::RemoveHeavierThan(int64_t room, int row, State& state) {
  int64_t visited = 0;
  for (const auto [indicator, weight] : items_[row]) {
    if (weight <= room) break;
    ++visited;
    const VarId x = program_.VariableOf(indicator);
    const ValueIndex a = indicator - program_.Indicator(x, 0);
    if (!state.IsFixed(x) && state.domain(x).Contains(a) && !state.Remove(x, a)) return false;
  }
  state.meter().Charge(rates::kLoadRow(visited));
  return true;
}

bool RowPropagation::Propagate(State& state) {
  const SparseSet& future = state.future();
  while (num_uncounted_ > future.size()) {
    const VarId x = future.RemovedSince(num_uncounted_).back();
    state.trail().Set(num_uncounted_, num_uncounted_ - 1);
    for (const auto [row, weight] : loads_[program_.Indicator(x, state.domain(x)[0])]) {
      const int64_t room = rooms_[row] - weight;
      if (room < 0 || !RemoveHeavierThan(room, row, state)) return false;
      state.trail().Set(rooms_[row], room);
    }
  }
  return true;
}

}  // namespace trailbound::internal
