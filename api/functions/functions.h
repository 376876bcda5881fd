// Maps each public cost function onto one of the model's forms.
#ifndef TRAILBOUND_API_FUNCTIONS_FUNCTIONS_H_
#define TRAILBOUND_API_FUNCTIONS_FUNCTIONS_H_

#include <string>
#include <vector>

#include "api/model/model_data.h"
#include "model/problem.h"
#include "trailbound/functions.h"

namespace trailbound::api {

struct Converted {
  internal::Function function;  // Valid, over the variables of the model.
  std::vector<std::string> warnings;
  Cost rounding_error;  // The most that rounding changed its cost for any tuple that it allows.
};

// Throws on misuse (see errors.h).
Converted ToInternal(const ModelData& data, const CostFunction& function);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_FUNCTIONS_H_
