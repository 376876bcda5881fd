// Large neighbourhood search: free some variables, keep the rest as in the best solution, and solve
// the small problem that is left exactly.
//
// Each kind of neighbourhood has a size at which about half of its steps end within their work. The
// work grows while nothing is gained, so in the end the whole problem is solved, and the optimum
// proved.
#ifndef TRAILBOUND_SEARCH_NEIGHBOURHOODS_LNS_H_
#define TRAILBOUND_SEARCH_NEIGHBOURHOODS_LNS_H_

#include <functional>
#include <memory>

#include "model/structure/patterns.h"
#include "search/method.h"

namespace trailbound::internal {

// Works on a normal problem until its incumbent closes or its meter stops.
using Subsolver = std::function<void(const Context&)>;

// The patterns outlive it.
std::unique_ptr<Method> MakeLns(const Context& context, const Patterns& patterns,
                                Subsolver subsolver);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_NEIGHBOURHOODS_LNS_H_
