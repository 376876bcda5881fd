#include "model/forms/automaton.h"

#include <algorithm>

#include "model/limits.h"

namespace trailbound::internal {
namespace {

// Closes `reached` under arcs taken without reading.
void Insert(const Automaton& form, std::vector<Cost>& reached) {
  for (bool changed = form.insertion_or_deletion < kForbidden; changed;) {
    changed = false;
    for (const Automaton::Arc& arc : form.arcs) {
      const Cost cost = reached[arc.from] + arc.cost + form.insertion_or_deletion;
      changed |= Lower(reached[arc.to], cost);
    }
  }
}

}  // namespace

Cost Automaton::Evaluate(const Arguments& arguments) const {
  std::vector<Cost> reached = start_costs;
  std::vector<Cost> next(reached.size());
  Insert(*this, reached);
  for (int i = 0; i < arguments.arity(); ++i) {
    for (int q = 0; q < num_states(); ++q)
      next[q] = SaturatingAdd(reached[q], insertion_or_deletion);
    const Symbol symbol = arguments.SymbolAt(i);
    for (const Arc& arc : arcs) {
      Lower(next[arc.to], reached[arc.from] + arc.cost + (arc.symbol == symbol ? 0 : substitution));
    }
    reached.swap(next);
    Insert(*this, reached);
  }
  Cost best = kForbidden;
  for (int q = 0; q < num_states(); ++q) Lower(best, reached[q] + final_costs[q]);
  return best;
}

void Automaton::Validate(FormChecker& check) const {
  check.InRange("the number of states", num_states(), 1, kMaxStates);
  check.Require(final_costs.size() == start_costs.size(), "each state needs a final cost");
  check.Costs(start_costs);
  check.Costs(final_costs);
  check.Costs({substitution, insertion_or_deletion});
  for (const Arc& arc : arcs) {
    for (const int state : {arc.from, arc.to}) check.InRange("a state", state, 0, num_states() - 1);
    check.InRange("a symbol", arc.symbol, 0, kMaxSymbol);
    check.Costs({arc.cost});
  }
}

Cost Automaton::Ceiling(const Ceilings& ceilings) const {
  Cost arc_cost = 0;
  for (const Arc& arc : arcs) arc_cost = std::max(arc_cost, ceilings.Allowed(arc.cost));
  // A cheapest path inserts fewer arcs in a row than there are states.
  const int64_t steps = insertion_or_deletion < ceilings.top
                            ? (ceilings.arity + 1) * (num_states() + 1)
                            : ceilings.arity;
  const Cost step =
      arc_cost + ceilings.Allowed(substitution) + ceilings.Allowed(insertion_or_deletion);
  return Saturate(Wide{step} * steps + ceilings.Largest(start_costs) +
                  ceilings.Largest(final_costs));
}

void Automaton::Scale(const Scaler& scale) {
  scale(start_costs);
  scale(final_costs);
  scale(substitution);
  scale(insertion_or_deletion);
  for (Arc& arc : arcs) scale(arc.cost);
}

}  // namespace trailbound::internal
