// Each item takes a seat of its own, as under all-different or upper limits on counts.
//
// Clauses need exponential time to refute a pigeonhole. This keeps a matching, finds the sets of
// items that use up their seats (Hall sets), and bars the other items from those: Régin, "A
// Filtering Algorithm for Constraints of Difference in CSPs". It is redundant, so it may rest.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_MATCHING_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_MATCHING_H_

#include <cstdint>
#include <vector>

#include "engine/learning/solver.h"

namespace trailbound::internal::learning {

// The most items, and the most seats: a set of either is one machine word.
inline constexpr int kMostMatched = 64;

// A value, and the items that may take it.
struct Seats {
  struct Taker {
    int item;
    Literal takes;  // On a Boolean.
  };

  int64_t count = 1;
  std::vector<Taker> takers;
};

// Each item takes just one value. It adds nothing if the items or the seats are too many, or if an
// item is named twice for one value.
void AddMatching(Solver& solver, int num_items, const std::vector<Seats>& values);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_MATCHING_H_
