// Thrown by a step that finds, perhaps in the middle of a solve, that it cannot take its input. The
// API returns the status as it is.
#ifndef TRAILBOUND_BASE_REFUSAL_H_
#define TRAILBOUND_BASE_REFUSAL_H_

#include "absl/status/status.h"

namespace trailbound::internal {

struct Refusal {
  absl::Status status;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_REFUSAL_H_
