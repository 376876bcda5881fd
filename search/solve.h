// The ways in to search. Each takes a valid problem, and options that fit it.
#ifndef TRAILBOUND_SEARCH_SOLVE_H_
#define TRAILBOUND_SEARCH_SOLVE_H_

#include <memory>

#include "model/problem.h"
#include "search/escort.h"
#include "search/presolve/components.h"
#include "search/run/options.h"
#include "search/run/outcome.h"

namespace trailbound::internal {

// Finds and proves the optimum, or as much as the limits allow.
Outcome Solve(const Problem& problem, const Options& options, const Observer& observer = {});

// Reports every solution below the upper bound to `on_solution`, once each. Keeps the cheapest.
Outcome Enumerate(const Problem& problem, const Options& options, const Observer& observer);

// Propagates at the root and stops. `proved` means that no solution is below the upper bound.
Outcome BoundRoot(const Problem& problem, const Options& options, const Observer& observer = {});

// The two halves of Solve(), for search/parallel to come between. The first does all that comes
// before search, alike each time; unless that settles the context, the escort searches what is
// left.
void Reduce(const Context& context, const Options& options, Escort& escort);
// The second takes what is left. `make` gives a method for each independent part.
std::unique_ptr<Method> MakeSearch(const Context& rest, const Options& options,
                                   const MethodMaker& make);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_SOLVE_H_
