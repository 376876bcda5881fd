// A required table or automaton on bare variables, as the function that propagates it best.
#ifndef TRAILBOUND_API_EXPRESSIONS_PLAIN_FORMS_H_
#define TRAILBOUND_API_EXPRESSIONS_PLAIN_FORMS_H_

#include <optional>

#include "api/model/model_data.h"

namespace trailbound::api {

// For a step of the model's program. Nothing if it is not of that kind.
std::optional<internal::Function> PlainFormOf(const ModelData& data, int step);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_PLAIN_FORMS_H_
