// Maps the public rules over integers onto the model's forms. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_
#define TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_

#include "api/model/model_data.h"
#include "trailbound/functions.h"

namespace trailbound::api {

// `rule` is one of rules.h, and `weight` its weight in the problem's units.
internal::Function ConvertRule(const ModelData& data, const CostFunction& rule,
                               internal::Cost weight);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_
