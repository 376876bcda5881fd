// Costs that each fit, but can add up past kMaxCost. The search takes such a total as forbidden. So
// an optimum that it finds is right, but "infeasible" and "that is all" may be wrong.
#ifndef TRAILBOUND_API_MODEL_OVERFLOW_H_
#define TRAILBOUND_API_MODEL_OVERFLOW_H_

#include "model/problem.h"
#include "trailbound/options.h"

namespace trailbound::api {

// Whether a solution that the options ask for may be too costly to count.
bool CanOverflow(const internal::Problem& problem, const Options& options);
// Throws (see errors.h) if a list of all solutions could lack some.
void CheckAllCountable(const internal::Problem& problem, const Options& options);
[[noreturn]] void RefuseOverflow();

// Leaves what is forbidden, and makes all else cost 0.
void DropCosts(internal::Problem& problem);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_OVERFLOW_H_
