// The user's conditions, in the search's terms. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_SOLVING_CONDITIONS_H_
#define TRAILBOUND_API_SOLVING_CONDITIONS_H_

#include "api/model/model_data.h"
#include "model/assumption.h"
#include "trailbound/variable.h"

namespace trailbound::api {

// The same condition, with a number in place of a name.
Condition Checked(const ModelData& data, Condition condition);

// Holds just where the checked `condition` does not.
Condition Negation(const Condition& condition);

internal::Assumption ToAssumption(const ModelData& data, const Condition& condition);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_CONDITIONS_H_
