// Presents a user's own cost function to the solver, in its indices and costs.
#ifndef TRAILBOUND_API_FUNCTIONS_CUSTOM_H_
#define TRAILBOUND_API_FUNCTIONS_CUSTOM_H_

#include <memory>
#include <vector>

#include "api/model/model_data.h"
#include "model/forms.h"
#include "trailbound/functions.h"

namespace trailbound::api {

// `scope` is the function's own, already checked. The oracle throws when the user's code does, or
// returns a bad cost (see errors.h).
std::shared_ptr<const internal::Oracle> MakeOracle(const ModelData& data,
                                                   const std::vector<internal::VarId>& scope,
                                                   const Custom& custom);

// The function's own propagator, or one made from its `minima`, or one with nothing to run.
Propagator PropagatorOf(const Custom& custom, int decimals);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_CUSTOM_H_
