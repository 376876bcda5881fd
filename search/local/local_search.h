// Local search as one method: annealing, and where the model is a shop, tabu search beside it.
#ifndef TRAILBOUND_SEARCH_LOCAL_LOCAL_SEARCH_H_
#define TRAILBOUND_SEARCH_LOCAL_LOCAL_SEARCH_H_

#include <cstdint>
#include <memory>

#include "model/structure/patterns.h"
#include "search/method.h"

namespace trailbound::internal {

// It starts from the incumbent's solution, or else its hint, in which kNoValue is left for it to
// choose. The patterns outlive it.
std::unique_ptr<Method> MakeLocalSearch(const Context& context, const Patterns& patterns);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_LOCAL_SEARCH_H_
