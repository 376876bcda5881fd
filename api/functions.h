// Maps each public cost function onto one of the model's forms.
#ifndef TRAILBOUND_API_FUNCTIONS_H_
#define TRAILBOUND_API_FUNCTIONS_H_

#include "api/model_data.h"
#include "model/problem.h"
#include "trailbound/functions.h"

namespace trailbound::api {

// A valid function over the variables of `data`. Throws on misuse (see errors.h).
internal::Function ToInternal(const ModelData& data, const CostFunction& function);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_H_
