// Names the rule behind a fault that shows only once the rules have been lowered together.
#ifndef TRAILBOUND_API_EXPRESSIONS_BLAME_H_
#define TRAILBOUND_API_EXPRESSIONS_BLAME_H_

#include <functional>
#include <memory>

#include "absl/status/status.h"
#include "api/model/model_data.h"

namespace trailbound::api {

// Does what failed again, with no side effect, on a model that has only some of the statements.
using Attempt = std::function<absl::Status(std::shared_ptr<const ModelData>)>;

// The fault, with the name of a statement in front if that fails alone. It bisects, and so costs
// about two attempts on the whole.
absl::Status Blame(const ModelData& stated, absl::Status fault, const Attempt& attempt);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_BLAME_H_
