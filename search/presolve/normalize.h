// The shape of problem that the engine and the search methods take.
//
// In a normal problem no variable is twice in a scope, no two tables have the same set of
// variables, and `top` is as low as we can show to forbid the same assignments.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_NORMALIZE_H_
#define TRAILBOUND_SEARCH_PRESOLVE_NORMALIZE_H_

#include "base/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

// The problem's variables come first, without their names. After them come copies, each tied by
// equality to a variable that a global function repeats, so solutions match one to one and cost the
// same. Sparse tables too large to add up are the exception to merging.
Problem Normalize(const Problem& problem);
// If the meter stops, the result is unfinished and of no use.
Problem Normalize(const Problem& problem, Meter& meter);

// Gives the copies their values in an assignment of the problem's own variables.
Assignment WithCopies(const Problem& problem, Assignment assignment);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_NORMALIZE_H_
