// A deterministic automaton as a table, by state and symbol.
#ifndef TRAILBOUND_MODEL_STRUCTURE_TRANSITIONS_H_
#define TRAILBOUND_MODEL_STRUCTURE_TRANSITIONS_H_

#include <optional>
#include <vector>

#include "model/forms/automaton.h"

namespace trailbound::internal {

class Transitions {
 public:
  struct Arc {
    int to = -1;  // Negative where there is none.
    Cost cost = kForbidden;
  };

  // Empty if a word can have several paths, or the table would be too large.
  static std::optional<Transitions> Of(const Automaton& form, Cost top);

  int start() const { return start_; }
  int num_symbols() const { return num_symbols_; }
  Arc At(int state, Symbol symbol) const {
    return symbol < num_symbols_ ? arcs_[state * num_symbols_ + symbol] : Arc();
  }

 private:
  int start_ = 0;
  int num_symbols_ = 0;
  std::vector<Arc> arcs_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_TRANSITIONS_H_
