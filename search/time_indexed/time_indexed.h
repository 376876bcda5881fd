// Bounds a problem in which tasks may not overlap and their starts have costs.
//
// It solves each machine alone (find_machines.h, sublimation.h). When that is the whole problem the
// result is a proof. Dominance is sound even when it is not, because only a machine's optimum is
// passed on, never the starts that were dropped on the way.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_TIME_INDEXED_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_TIME_INDEXED_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// Null unless the problem has such a machine, with few enough starts.
std::unique_ptr<Method> MakeTimeIndexedSearch(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_TIME_INDEXED_H_
