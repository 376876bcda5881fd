// The rows of a model: variables that functions read in order, by an automaton or a grammar, or by
// sums over windows that slide along them. No variable is in two.
#ifndef TRAILBOUND_MODEL_STRUCTURE_SEQUENCES_H_
#define TRAILBOUND_MODEL_STRUCTURE_SEQUENCES_H_

#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/linear_system.h"

namespace trailbound::internal {

struct Sequences {
  struct Place {
    int sequence = -1;  // Negative for a variable that is in none.
    int position = 0;
  };

  std::vector<std::vector<VarId>> variables;
  std::vector<Place> places;  // For each variable.
};

Sequences FindSequences(const Problem& problem, const LinearSystem& linear, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_SEQUENCES_H_
