// The ways in to search. Each takes a valid problem, and options that fit it.
#ifndef TRAILBOUND_SEARCH_SOLVE_H_
#define TRAILBOUND_SEARCH_SOLVE_H_

#include "model/problem.h"
#include "search/options.h"
#include "search/outcome.h"

namespace trailbound::internal {

// Finds and proves the optimum, or as much as the limits allow.
Outcome Solve(const Problem& problem, const Options& options, const Observer& observer = {});

// Reports every solution below the upper bound to `on_solution`, once each. Keeps the cheapest.
Outcome Enumerate(const Problem& problem, const Options& options, const Observer& observer);

// Propagates at the root and stops. `proved` means that no solution is below the upper bound.
Outcome BoundRoot(const Problem& problem, const Options& options, const Observer& observer = {});

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_SOLVE_H_
