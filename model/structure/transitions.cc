#include "model/structure/transitions.h"

#include <algorithm>

namespace trailbound::internal {

std::optional<Transitions> Transitions::Of(const Automaton& form, Cost top) {
  constexpr int64_t kMostCellsAnArc = 64;
  const auto is_allowed = [&](Cost cost) { return cost < top; };
  if (is_allowed(form.substitution) || is_allowed(form.insertion_or_deletion) ||
      std::ranges::count_if(form.start_costs, is_allowed) != 1) {
    return std::nullopt;
  }
  Transitions table;
  table.start_ = static_cast<int>(std::ranges::find_if(form.start_costs, is_allowed) -
                                  form.start_costs.begin());
  for (const Automaton::Arc& arc : form.arcs)
    table.num_symbols_ = std::max(table.num_symbols_, arc.symbol + 1);
  const int64_t cells = int64_t{form.num_states()} * table.num_symbols_;
  if (cells > kMostCellsAnArc * (std::ssize(form.arcs) + 1)) return std::nullopt;
  table.arcs_.resize(cells);
  for (const Automaton::Arc& arc : form.arcs) {
    if (!is_allowed(arc.cost)) continue;
    Arc& cell = table.arcs_[arc.from * table.num_symbols_ + arc.symbol];
    if (cell.to >= 0 && cell.to != arc.to) return std::nullopt;
    cell = {arc.to, std::min(cell.cost, arc.cost)};
  }
  return table;
}

}  // namespace trailbound::internal
