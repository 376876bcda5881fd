// What comes before search: preprocessing, and dual ascent for as long as it closes the gap. Each
// makes room for the other, so they alternate while the problem shrinks.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_PRESOLVE_H_
#define TRAILBOUND_SEARCH_PRESOLVE_PRESOLVE_H_

#include <functional>

#include "search/method.h"

namespace trailbound::internal {

// Unless that settles the context or the meter stops, calls `search` on what is left of it.
// Solutions and bounds found there count for `context`.
// With `spares_best` it keeps the best solution, for the methods to start from.
void Presolve(const Context& context, bool ascend,
              const std::function<void(const Context&)>& search, bool spares_best = false);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_PRESOLVE_H_
