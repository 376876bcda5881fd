// Constraints that follow from two others, and that propagating those two would find only by moving
// wide bounds a step at a time.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENCODING_IMPLIED_H_
#define TRAILBOUND_SEARCH_LEARNING_ENCODING_IMPLIED_H_

#include "engine/learning/solver.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::internal::learning {

// For two equations that share wide variables, their combinations that lack one of those.
void AddCombinedEquations(Encoding& encoding);

// For two precedences between the same times that cannot both hold, that one is not in force.
void AddOpposedPrecedences(Solver& solver);

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_ENCODING_IMPLIED_H_
