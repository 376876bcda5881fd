// Checks the invariants of problem.h and forms.h, and the limits. Every later layer relies on them.
#ifndef TRAILBOUND_MODEL_VALIDATE_H_
#define TRAILBOUND_MODEL_VALIDATE_H_

#include <span>

#include "absl/status/status.h"
#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

absl::Status ValidateProblem(const Problem& problem);

// Against the problem's variables; the function need not belong to it yet.
absl::Status ValidateFunction(const Problem& problem, const Function& function);

// Against the domain size of each position of its scope.
absl::Status ValidateForm(const Function& function, std::span<const int> sizes);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_VALIDATE_H_
