// A function that reads its scope in order, with an automaton.
#ifndef TRAILBOUND_MODEL_FORMS_AUTOMATON_H_
#define TRAILBOUND_MODEL_FORMS_AUTOMATON_H_

#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

// The cheapest accepting path of a weighted, non-deterministic automaton. An arc may also read
// another symbol than its own (substitution), an arc may be taken without reading (insertion), and
// a symbol may be skipped (deletion), each at its cost.
struct Automaton {
  struct Arc {
    int from = 0;
    Symbol symbol = 0;
    int to = 0;
    Cost cost = 0;
  };
  std::vector<Cost> start_costs;  // One per state; kForbidden where no path may start.
  std::vector<Cost> final_costs;
  std::vector<Arc> arcs;
  Cost substitution = kForbidden;
  Cost insertion_or_deletion = kForbidden;

  int num_states() const { return static_cast<int>(start_costs.size()); }

  static constexpr const char* kKind = "automaton";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_AUTOMATON_H_
